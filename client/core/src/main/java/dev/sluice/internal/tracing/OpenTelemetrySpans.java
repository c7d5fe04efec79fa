package dev.sluice.internal.tracing;

import dev.sluice.context.TraceContext;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** Reads the span that the SDK's user, its agent or Vert.x has made current. */
public final class OpenTelemetrySpans implements SpanSource {
  @Override
  public @Nullable TraceContext current(ContextView subscriberContext) {
    SpanContext span = Span.current().getSpanContext();
    return span.isValid()
        ? TraceContext.of(span.getTraceId(), span.getSpanId(), span.isSampled())
        : null;
  }
}
