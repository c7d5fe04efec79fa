package dev.sluice.internal.entry;

import static dev.sluice.internal.value.HeapSizes.object;
import static dev.sluice.internal.value.HeapSizes.text;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.HeapSizes;
import org.jspecify.annotations.Nullable;

/**
 * Works out an entry's <em>weight</em>: a bound of the heap that it keeps alive while it is queued.
 * Its trace and labels count in full, although a request's entries share them.
 */
final class Weights {
  /** An entry encodes to no more than its weight times this. */
  static final int MOST_BYTES_PER_WEIGHT = 4;

  /** The entry, its node in the queue and its place in a batch. */
  private static final long BASE = object(9, 24) + object(2, 20) + HeapSizes.REFERENCE;

  private static final long TRACE = object(3, 1) + HeapSizes.ascii(32) + HeapSizes.ascii(16);

  private static final SharedStrings NAMES = new SharedStrings();

  private Weights() {}

  static long ofContent(String topic, String message, Pairs<Object> fields, Pairs<String> labels) {
    return BASE + NAMES.weightOf(topic) + text(message) + of(fields) + of(labels);
  }

  static long ofRest(
      @Nullable Payload otherPayload, @Nullable TraceContext trace, Details details) {
    long weight = of(details) + (otherPayload == null ? 0 : object(2, 0));
    if (trace != null) {
      weight += TRACE + (trace.traceState() == null ? 0 : text(trace.traceState()));
    }
    if (otherPayload instanceof Payload.Proto proto) {
      weight += text(proto.typeUrl()) + HeapSizes.bytes(proto.value().length);
    }
    return weight;
  }

  /** Returns a bound of the encoded length of the parts that cannot be cut further. */
  static long mostFixedBytes(Entry entry) {
    long binary =
        entry.otherPayload() instanceof Payload.Proto proto
            ? 3L * proto.typeUrl().length() + proto.value().length
            : 0;
    return 3L * entry.topic().length() + binary + 3 * of(entry.details()) / 2;
  }

  @SuppressWarnings("ReferenceEquality")
  private static long of(Details details) {
    if (details == Details.NONE) {
      return 0;
    }
    long weight = object(6, 0);
    HttpRequestInfo request = details.httpRequest();
    if (request != null) {
      weight +=
          object(8, 32)
              + object(0, 12)
              + text(request.method())
              + text(request.url())
              + text(request.protocol())
              + text(request.userAgent())
              + text(request.referer())
              + text(request.remoteIp())
              + text(request.serverIp());
    }
    if (details.operation() != null) {
      weight +=
          object(2, 2) + text(details.operation().id()) + text(details.operation().producer());
    }
    if (details.sourceLocation() != null) {
      weight +=
          object(2, 8)
              + text(details.sourceLocation().file())
              + text(details.sourceLocation().function());
    }
    if (details.logName() != null) {
      weight +=
          object(2, 0)
              + text(String.valueOf(details.logName().parent()))
              + text(details.logName().id());
    }
    Resource resource = details.resource();
    if (resource != null) {
      weight += object(2, 0) + text(resource.type()) + of(resource.labels());
    }
    return weight + (details.insertId() == null ? 0 : text(details.insertId()));
  }

  private static long of(Pairs<?> members) {
    long weight = HeapSizes.ofEmpty(members);
    for (int i = 0; i < members.size(); i++) {
      weight += NAMES.weightOf(members.key(i)) + HeapSizes.of(members.value(i));
    }
    return weight;
  }
}
