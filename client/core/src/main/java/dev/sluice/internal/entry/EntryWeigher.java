package dev.sluice.internal.entry;

import static dev.sluice.internal.value.HeapSizes.object;
import static dev.sluice.internal.value.HeapSizes.text;

import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.HeapSizes;
import dev.sluice.internal.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * Works out an entry's <em>weight</em>: a bound of the heap that it keeps alive while it is queued.
 * Its trace and labels count in full, although a request's entries share them.
 */
final class EntryWeigher {
  /** An entry encodes to no more than its weight times this. */
  static final int MOST_BYTES_PER_WEIGHT = 4;

  /** The entry, its node in the queue and its place in a batch. */
  private static final long BASE = object(9, 24) + object(2, 20) + HeapSizes.REFERENCE;

  private static final long TRACE = object(3, 1) + HeapSizes.ascii(32) + HeapSizes.ascii(16);

  private static final long REQUEST = object(1, 0) + object(8, 32) + object(0, 12);

  /** The event, its service, its snapshot and that one's list. */
  private static final long ERROR =
      object(4, 0) + object(2, 0) + object(1, 0) + object(1, 8) + HeapSizes.references(10);

  private static final long LINK = object(4, 4) + 2L * HeapSizes.REFERENCE;
  private static final SharedStrings NAMES = new SharedStrings();

  private EntryWeigher() {}

  static int of(
      String topic,
      String message,
      @Nullable String template,
      Pairs<Object> fields,
      Pairs<String> labels,
      @Nullable TraceContext trace,
      OptionalParts parts) {
    long weight =
        BASE + NAMES.weightOf(topic) + text(message) + of(fields) + of(labels) + of(parts);
    weight += textOrNull(template);
    if (trace != null) {
      weight += TRACE + textOrNull(trace.traceState());
    }
    if (parts.proto() != null) {
      weight +=
          object(2, 0)
              + text(parts.proto().typeUrl())
              + HeapSizes.bytes(parts.proto().value().length);
    }
    return (int) Math.min(Integer.MAX_VALUE, weight);
  }

  /** Returns a bound of the encoded length of the parts that cannot be cut further. */
  static long mostFixedBytes(String topic, OptionalParts parts) {
    ProtoPayload proto = parts.proto();
    long binary = proto == null ? 0 : 3L * proto.typeUrl().length() + proto.value().length;
    return 3L * topic.length() + binary + 3 * of(parts) / 2;
  }

  @SuppressWarnings("ReferenceEquality")
  private static long of(OptionalParts parts) {
    if (parts == OptionalParts.NONE) {
      return 0;
    }
    long weight =
        object(8, 1)
            + of(parts.httpRequest())
            + of(parts.sourceLocation())
            + textOrNull(parts.insertId());
    if (parts.operation() != null) {
      weight += object(2, 2) + text(parts.operation().id()) + text(parts.operation().producer());
    }
    if (parts.logName() != null) {
      weight += object(2, 0) + textOrNull(parts.logName().parent()) + text(parts.logName().id());
    }
    if (parts.resource() != null) {
      weight += object(2, 0) + text(parts.resource().type()) + of(parts.resource().labels());
    }
    return parts.error() == null ? weight : weight + of(parts.error());
  }

  private static long of(ErrorEvent error) {
    long weight =
        ERROR
            + text(error.service().name())
            + textOrNull(error.service().version())
            + of(error.location())
            + of(error.request());
    if (error.thrown() != null) {
      for (ThrowableSnapshot.Link link : error.thrown().chain()) {
        weight +=
            LINK
                + text(link.relation())
                + text(link.type())
                + text(link.summary())
                + text(link.frames());
      }
    }
    return weight;
  }

  private static long of(@Nullable HttpRequestInfo request) {
    return request == null
        ? 0
        : REQUEST
            + text(request.method())
            + text(request.url())
            + text(request.protocol())
            + text(request.userAgent())
            + text(request.referer())
            + text(request.remoteIp())
            + text(request.serverIp());
  }

  private static long of(@Nullable SourceLocation location) {
    return location == null ? 0 : object(2, 8) + text(location.file()) + text(location.function());
  }

  private static long textOrNull(@Nullable String text) {
    return text == null ? 0 : text(text);
  }

  private static long of(Pairs<?> members) {
    long weight = HeapSizes.ofEmpty(members);
    for (int i = 0; i < members.size(); i++) {
      weight += NAMES.weightOf(members.key(i)) + Values.heapBytesOf(members.value(i));
    }
    return weight;
  }
}
