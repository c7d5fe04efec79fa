package dev.sluice.internal.entry;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Values;

/** Reckons an entry's heap from its size, as {@link Values} defines that. */
public final class Weights {
  /** The heap of an entry's fixed parts: itself, its timestamp, its payload and its two maps. */
  static final int BASE = 200;

  private Weights() {}

  static int of(String topic, Payload payload, Pairs<String> labels, Details details) {
    long size =
        fixedSize(topic, payload, details)
            + Values.sizeOf(payload.message())
            + sizeOf(payload.fields())
            + sizeOf(labels);
    return (int) Math.min(Integer.MAX_VALUE, BASE + 2 * size);
  }

  /** Returns a bound of the entry's encoded length. */
  static long mostBytes(Entry entry) {
    return (entry.weight() - BASE) / 2 * 3L;
  }

  /** Returns a bound of the encoded length of the parts that cannot be cut further. */
  static long mostFixedBytes(Entry entry) {
    long binary = entry.payload() instanceof Payload.Proto proto ? proto.value().length : 0;
    return 3 * fixedSize(entry.topic(), entry.payload(), entry.details()) - 2 * binary;
  }

  public static long sizeOf(HttpRequestInfo request) {
    return sizeOf(
        request.method(),
        request.url(),
        request.protocol(),
        request.userAgent(),
        request.referer(),
        request.remoteIp(),
        request.serverIp());
  }

  @SuppressWarnings("ReferenceEquality")
  private static long fixedSize(String topic, Payload payload, Details details) {
    long binary =
        payload instanceof Payload.Proto proto
            ? proto.typeUrl().length() + proto.value().length
            : 0;
    return topic.length() + binary + (details == Details.NONE ? 0 : sizeOf(details));
  }

  private static long sizeOf(Details details) {
    long size = Values.OVERHEAD;
    if (details.httpRequest() != null) {
      size += sizeOf(details.httpRequest());
    }
    if (details.operation() != null) {
      size += sizeOf(details.operation().id(), details.operation().producer());
    }
    if (details.sourceLocation() != null) {
      size += sizeOf(details.sourceLocation().file(), details.sourceLocation().function());
    }
    if (details.logName() != null) {
      size += sizeOf(String.valueOf(details.logName().parent()), details.logName().id());
    }
    if (details.resource() != null) {
      size += sizeOf(details.resource().type()) + sizeOf(details.resource().labels());
    }
    return size + (details.insertId() == null ? 0 : sizeOf(details.insertId()));
  }

  private static long sizeOf(Pairs<?> members) {
    long size = 0;
    for (int i = 0; i < members.size(); i++) {
      size += members.key(i).length() + Values.sizeOf(members.value(i));
    }
    return size;
  }

  private static long sizeOf(String... texts) {
    long size = 0;
    for (String text : texts) {
      size += Values.sizeOf(text);
    }
    return size;
  }
}
