package dev.sluice.internal.entry;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.Map;

/**
 * Estimates an entry's size as a whole stored {@code LogEntry}, which is what Cloud Logging bills.
 * It follows protobuf's encoding, with the usual lengths for times and other numbers.
 *
 * @param parent what the logs belong to, such as {@code projects/demo}
 * @param labels those that the destination gives to each entry
 */
public record StoredSize(
    String parent,
    String logId,
    Resource resource,
    Map<String, String> labels,
    String tracePrefix) {
  /** For a destination that does not know where its entries end up: a service on Cloud Run. */
  public static final StoredSize USUAL =
      new StoredSize(
          "projects/project-123456",
          "service",
          Resource.of(
              "cloud_run_revision",
              Map.of(
                  "project_id", "project-123456",
                  "location", "europe-west1",
                  "service_name", "service",
                  "configuration_name", "service",
                  "revision_name", "service-00001-abc")),
          Map.of(),
          "projects/project-123456/traces/");

  /** The severity, the timestamp, and the time at which the service received it. */
  private static final int FIXED = 3 + 13 + 14;

  /** Status, sizes and latency. */
  private static final int NUMBERS_OF_A_REQUEST = 3 + 3 + 3 + 7;

  /** Returns what an entry that has no log and no resource of its own is given. */
  public int sharedBytes() {
    return (int) (logName(parent, logId) + of(resource) + labels(labels));
  }

  public long of(Entry entry) {
    OptionalParts parts = entry.parts();
    LogName log = parts.logName();
    TraceContext trace = entry.trace();
    return FIXED
        + (parts.insertId() == null ? field(InsertIds.LENGTH) : text(parts.insertId()))
        + (log == null
            ? logName(parent, logId)
            : logName(log.parent() == null ? parent : log.parent(), log.id()))
        + of(parts.resource() == null ? resource : parts.resource())
        + labels(labels)
        + labels(entry.labels())
        + (trace == null ? 0 : of(trace))
        + (parts.httpRequest() == null ? 0 : of(parts.httpRequest()))
        + (parts.operation() == null ? 0 : of(parts.operation()))
        + (parts.sourceLocation() == null ? 0 : of(parts.sourceLocation()))
        + payload(entry);
  }

  private long of(TraceContext trace) {
    return 1
        + field(tracePrefix.length() + trace.traceId().length())
        + (trace.spanId() == null ? 0 : 1 + text(trace.spanId()))
        + (trace.sampled() ? 3 : 0);
  }

  private static long of(Resource resource) {
    return field(text(resource.type()) + labels(resource.labels()));
  }

  private static long of(HttpRequestInfo request) {
    return field(
        NUMBERS_OF_A_REQUEST
            + text(request.method())
            + text(request.url())
            + text(request.protocol())
            + text(request.userAgent())
            + text(request.referer())
            + text(request.remoteIp())
            + text(request.serverIp()));
  }

  private static long of(Operation operation) {
    return field(text(operation.id()) + text(operation.producer()));
  }

  private static long of(SourceLocation location) {
    return 1 + field(text(location.file()) + 3 + text(location.function()));
  }

  private static long payload(Entry entry) {
    ProtoPayload proto = entry.parts().proto();
    if (proto != null) {
      return field(text(proto.typeUrl()) + field(proto.value().length));
    } else if (!entry.parts().isJson()) {
      return text(entry.message());
    }
    return field(
        member(Keys.MESSAGE, entry.message())
            + member(Keys.TOPIC, entry.topic())
            + members(entry.fieldsWithError()));
  }

  private static long members(Pairs<Object> members) {
    long bytes = 0;
    for (int i = 0; i < members.size(); i++) {
      bytes += member(members.key(i), members.value(i));
    }
    return bytes;
  }

  private static long member(String key, Object snapshot) {
    return field(text(key) + field(value(snapshot)));
  }

  private static long value(Object snapshot) {
    if (snapshot instanceof String text) {
      return Math.max(2, text(text));
    } else if (snapshot instanceof Values.Struct struct) {
      return field(members(struct.fields()));
    } else if (snapshot instanceof Values.Items items) {
      long bytes = 0;
      for (int i = 0; i < items.values().size(); i++) {
        bytes += field(value(items.values().get(i)));
      }
      return field(bytes);
    }
    return snapshot instanceof Number ? 1 + Double.BYTES : 2;
  }

  private static long labels(Map<String, String> labels) {
    Pairs<String> pairs = Pairs.of(labels);
    long bytes = 0;
    for (int i = 0; i < pairs.size(); i++) {
      bytes += field(text(pairs.key(i)) + Math.max(2, text(pairs.value(i))));
    }
    return bytes;
  }

  private static long logName(String parent, String id) {
    return field((long) parent.length() + "/logs/".length() + id.length());
  }

  /** Empty text is not sent. */
  private static long text(String text) {
    return text.isEmpty() ? 0 : field(Text.utf8Length(text, Integer.MAX_VALUE - 4));
  }

  /** Adds a tag and the length. */
  private static long field(long length) {
    return 1 + (Long.SIZE - Long.numberOfLeadingZeros(length | 1) + 6) / 7 + length;
  }
}
