package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.tracing.SpanSource;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/**
 * Where a call's context comes from: its subscriber, or else the framework that runs it. A tracer's
 * current span replaces the context's own trace.
 */
public final class ContextSources {
  private volatile List<Supplier<@Nullable LogContext>> ambients = List.of();
  private volatile List<SpanSource> tracers = SpanSource.onClassPath();

  /** Adding the same source again changes nothing. */
  public synchronized void add(Supplier<@Nullable LogContext> ambient) {
    ambients = Stream.concat(ambients.stream(), Stream.of(ambient)).distinct().toList();
  }

  public synchronized void addTracer(SpanSource tracer) {
    tracers = Stream.concat(tracers.stream(), Stream.of(tracer)).distinct().toList();
  }

  /**
   * Returns the innermost span. The subscriber's is surely this request's, so a thread's current
   * span overrides it only within the same trace.
   */
  public @Nullable TraceContext currentSpan(ContextView subscriberContext) {
    List<SpanSource> sources = tracers;
    TraceContext span = null;
    for (int i = 0; i < sources.size(); i++) {
      TraceContext found = sources.get(i).currentOrNull(subscriberContext);
      span =
          span == null || (found != null && found.traceId().equals(span.traceId())) ? found : span;
    }
    return span;
  }

  public LogContext inCurrentSpan(LogContext context, ContextView subscriberContext) {
    TraceContext span = currentSpan(subscriberContext);
    TraceContext own = context.trace();
    RequestScope request = span == null ? null : context.attachment(RequestScope.class);
    if (span == null || (request != null && !request.admits(span))) {
      return context;
    }
    boolean passStateOn =
        own != null && own.traceState() != null && own.traceId().equals(span.traceId());
    return context.withTrace(
        passStateOn ? span.withTraceState(requireNonNull(own).traceState()) : span);
  }

  @SuppressWarnings("ReferenceEquality")
  LogContext resolve(ContextView subscriberContext) {
    LogContext context = LogContext.from(subscriberContext);
    List<Supplier<@Nullable LogContext>> sources = ambients;
    for (int i = 0; context == LogContext.empty() && i < sources.size(); i++) {
      context = requireNonNullElse(RequestScope.unlessStale(sources.get(i).get()), context);
    }
    return inCurrentSpan(context, subscriberContext);
  }
}
