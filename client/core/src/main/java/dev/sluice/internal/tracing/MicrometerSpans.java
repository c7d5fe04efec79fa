package dev.sluice.internal.tracing;

import dev.sluice.context.TraceContext;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** Reads the span of the subscriber's observation or, without one, of the thread's. */
public final class MicrometerSpans implements SpanSource {
  private static final String OBSERVATION_KEY = "micrometer.observation";

  /** All registries share one current scope, so any of them can tell it. */
  private final ObservationRegistry anyRegistry = ObservationRegistry.create();

  @Override
  public @Nullable TraceContext current(ContextView subscriberContext) {
    Observation observation =
        subscriberContext.hasKey(OBSERVATION_KEY)
            ? subscriberContext.get(OBSERVATION_KEY)
            : anyRegistry.getCurrentObservation();
    TracingContext tracing =
        observation == null ? null : observation.getContextView().get(TracingContext.class);
    return tracing == null ? null : of(tracing.getSpan());
  }

  /** Pads Brave's 64-bit trace ids, as W3C Trace Context does. */
  public static @Nullable TraceContext of(@Nullable Span span) {
    if (span == null || span.context().traceId().isEmpty()) {
      return null;
    }
    String traceId = span.context().traceId();
    return TraceContext.of(
        "0".repeat(32 - traceId.length()) + traceId,
        span.context().spanId(),
        Boolean.TRUE.equals(span.context().sampled()));
  }
}
