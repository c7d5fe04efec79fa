package dev.sluice.internal.scope;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.tracing.MicrometerSpans;
import dev.sluice.internal.tracing.OpenTelemetryAgent;
import dev.sluice.internal.tracing.OpenTelemetrySpans;
import dev.sluice.internal.tracing.SpanSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/** A client's tracers, whose current span an entry carries. Thread-safe. */
public final class Tracers {
  private volatile List<SpanSource> sources = onClassPath();

  public synchronized void add(SpanSource tracer) {
    sources = Stream.concat(sources.stream(), Stream.of(tracer)).toList();
  }

  /**
   * Returns the innermost span. The subscriber's is surely this work's, so a thread's current span
   * overrides it only within the same trace.
   */
  public @Nullable TraceContext currentSpan(ContextView subscriberContext) {
    List<SpanSource> all = sources;
    TraceContext span = null;
    for (int i = 0; i < all.size(); i++) {
      TraceContext found = all.get(i).currentOrNull(subscriberContext);
      span =
          span == null || (found != null && found.traceId().equals(span.traceId())) ? found : span;
    }
    return span;
  }

  public LogContext inCurrentSpan(ContextView subscriberContext) {
    return inCurrentSpan(LogContext.from(subscriberContext), subscriberContext);
  }

  /** A trace that was set for the context wins over a span of another trace around it. */
  public LogContext inCurrentSpan(LogContext context, ContextView subscriberContext) {
    TraceContext span = currentSpan(subscriberContext);
    if (span == null) {
      return context;
    }
    TraceContext own = context.trace();
    WorkScope work = WorkScope.in(context);
    boolean replaces =
        WorkScope.isSameTrace(own, span) || (work == null ? own == null : work.givesWay(own, span));
    return replaces ? context.withTrace(WorkScope.inPlaceOf(own, span)) : context;
  }

  /** Returns those that need no set-up, the one that reads the subscriber first. */
  private static List<SpanSource> onClassPath() {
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
