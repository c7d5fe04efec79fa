package dev.sluice.grpc.internal.wire;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.entry.Resource;

/**
 * What entries get only when they are sent, so that those logged before detection ended have it
 * too.
 *
 * @param parent such as {@code projects/demo}
 * @param tracePrefix what stands before a trace id; may be empty
 */
public record Defaults(
    String parent, String logId, String tracePrefix, Resource resource, Pairs<String> labels) {

  /** For the spool while the set-up runs. Its log names start with {@code /logs/}. */
  public static Defaults unfiled(String logId) {
    return new Defaults("", logId, "", new Resource("", Pairs.empty()), Pairs.empty());
  }
}
