package dev.sluice.internal.tracing;

import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.ClassPath;
import java.util.ArrayList;
import java.util.List;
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

  /** Returns the sources that need no set-up, the one that reads the subscriber first. */
  static List<SpanSource> onClassPath() {
    List<SpanSource> sources = new ArrayList<>();
    if (ClassPath.has("io.micrometer.tracing.Span")) {
      sources.add(new MicrometerSpans());
    }
    if (ClassPath.has("io.opentelemetry.api.trace.Span")) {
      sources.add(new OpenTelemetrySpans());
    } else if (OpenTelemetryAgent.isPresent()) {
      sources.add(new OpenTelemetryAgent());
    }
    return List.copyOf(sources);
  }
}
