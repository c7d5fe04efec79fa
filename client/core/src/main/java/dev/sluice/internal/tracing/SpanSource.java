package dev.sluice.internal.tracing;

import dev.sluice.context.TraceContext;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** A tracer, as far as logging needs one. */
public interface SpanSource {
  /** Returns the span of the subscriber or of the calling thread, or null. It must not block. */
  @Nullable TraceContext current(ContextView subscriberContext);

  /** A tracer's fault, or an id that Cloud Trace has no form for, costs only the span. */
  default @Nullable TraceContext currentOrNull(ContextView subscriberContext) {
    try {
      return current(subscriberContext);
    } catch (RuntimeException | LinkageError fault) {
      return null;
    }
  }
}
