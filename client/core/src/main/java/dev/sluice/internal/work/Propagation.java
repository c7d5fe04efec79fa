package dev.sluice.internal.work;

import dev.sluice.context.LogContext;
import dev.sluice.context.internal.HeaderNames;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The headers that carry a request's identity from service to service. */
public final class Propagation {
  public static final String REQUEST_ID = HeaderNames.REQUEST_ID;

  private Propagation() {}

  /** Returns the request id of the headers, or else the other one, or else a new one. */
  public static String requestId(
      Function<String, @Nullable String> headers, @Nullable String otherwise) {
    String id = headers.apply(REQUEST_ID);
    if (id != null && HeaderNames.isSafeId(id)) {
      return id;
    }
    return otherwise != null ? otherwise : newId();
  }

  /** Sets the headers that are not set yet. A tracer's own therefore stay. */
  public static void write(
      LogContext context, Predicate<String> isSet, BiConsumer<String, String> set) {
    boolean traced = isSet.test(HeaderNames.TRACEPARENT);
    context.writeHeaders(
        (name, value) -> {
          if (!isSet.test(name) && (!traced || name.equals(REQUEST_ID))) {
            set.accept(name, value);
          }
        });
  }

  /** Not {@code UUID.randomUUID}, whose entropy source can block an event loop. */
  private static String newId() {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    return new UUID(
            (random.nextLong() & ~0xF000L) | 0x4000L, (random.nextLong() >>> 2) | Long.MIN_VALUE)
        .toString();
  }
}
