package dev.sluice.internal.bridge;

import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Collects the ids that a tracer has put in one line's MDC, so that they are not stored twice. */
final class TracerKeys {
  // Micrometer's and Brave's names, and then OpenTelemetry's.
  private static final Set<String> TRACE = Set.of("traceId", "trace_id");
  private static final Set<String> SPAN = Set.of("spanId", "span_id");
  private static final String FLAGS = "trace_flags";

  private Pairs<String> values = Pairs.empty();

  /** Returns false for any other key. */
  boolean take(String key, @Nullable Object value) {
    if (value instanceof String text
        && (TRACE.contains(key) || SPAN.contains(key) || key.equals(FLAGS))) {
      values = values.with(key, text);
      return true;
    }
    return false;
  }

  boolean isEmpty() {
    return values.isEmpty();
  }

  /** Returns the span that OpenTelemetry has noted at the call, or null. */
  @Nullable TraceContext ofOpenTelemetry() {
    return values.containsKey(FLAGS)
        ? TraceContext.fromTraceparent(
                "00-"
                    + values.get("trace_id")
                    + "-"
                    + values.get("span_id")
                    + "-"
                    + values.get(FLAGS))
            .orElse(null)
        : null;
  }

  /** Passes on those that say something else than the entry's own trace. */
  void forEachBeside(@Nullable TraceContext own, BiConsumer<String, String> action) {
    values.forEach(
        (key, value) -> {
          if (own == null || !repeats(own, key, value)) {
            action.accept(key, value);
          }
        });
  }

  private boolean repeats(TraceContext own, String key, String value) {
    if (key.equals(FLAGS)) {
      return own.traceId().equals(values.get("trace_id"));
    }
    return SPAN.contains(key)
        ? value.equals(own.spanId())
        : value.equals(own.traceId()) || own.traceId().equals("0".repeat(16) + value);
  }
}
