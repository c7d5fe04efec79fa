package dev.sluice.internal.entry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * An exception as it was at the call, with its causes and what it suppressed.
 *
 * @param chain in the order of a stack trace, and so with the exception itself first
 */
public record ThrowableSnapshot(List<Link> chain) {
  /**
   * One exception of the chain.
   *
   * @param relation what a stack trace has before the summary, such as {@code Caused by: }
   * @param summary its {@code toString()}
   * @param frames whole lines, which the snapshots of one stack share
   * @param sharedFrames how many more it has in common with the exception around it
   */
  public record Link(
      String relation, String type, String summary, String frames, int sharedFrames) {}

  /** Reads a stack trace that was printed, cut or redacted. All but its head counts as frames. */
  public static ThrowableSnapshot parse(String text) {
    int frames = text.indexOf("\n\tat ");
    String head =
        frames < 0
            ? text.substring(0, text.length() - (text.endsWith("\n") ? 1 : 0))
            : text.substring(0, frames);
    int colon = head.indexOf(": ");
    String type = colon < 0 ? head : head.substring(0, colon);
    return new ThrowableSnapshot(
        List.of(new Link("", type, head, frames < 0 ? "" : text.substring(frames + 1), 0)));
  }

  public String type() {
    return chain.get(0).type;
  }

  public String message() {
    String summary = chain.get(0).summary;
    return summary.equals(type())
        ? ""
        : summary.startsWith(type() + ": ") ? summary.substring(type().length() + 2) : summary;
  }

  /** Returns the text that {@code printStackTrace} gives. */
  public String print() {
    List<String> parts = new ArrayList<>();
    for (Link link : chain) {
      Collections.addAll(parts, link.relation, link.summary, "\n", link.frames);
      if (link.sharedFrames > 0) {
        String indent = "\t".repeat(link.relation.lastIndexOf('\t') + 1);
        Collections.addAll(parts, indent, "\t... ", Integer.toString(link.sharedFrames), " more\n");
      }
    }
    return String.join("", parts);
  }
}
