package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.sluice.Severity;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.delivery.Deliveries;
import dev.sluice.internal.entry.Entry;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What passes between a request and the entries logged in its context, on any thread. */
public final class RequestScope {
  private static final Severity[] SEVERITIES = Severity.values();
  private static final int NOTHING_LOGGED = -1;

  private final HttpRequestInfo request;
  private final @Nullable HeldEntries held;
  private final AtomicInteger worst = new AtomicInteger(NOTHING_LOGGED);

  /** What the headers gave, or what was made up for want of them. */
  private final @Nullable TraceContext firstTrace;

  private volatile @Nullable TraceContext serverSpan;

  public RequestScope(
      HttpRequestInfo request, @Nullable TraceContext firstTrace, @Nullable HeldEntries held) {
    this.firstTrace = firstTrace;
    this.request = request;
    this.held = held;
  }

  /** Returns the request as it was known at its start. */
  public HttpRequestInfo request() {
    return request;
  }

  /** Notes the span that a tracer has started for the request, after its context was made. */
  public void adopt(TraceContext span) {
    serverSpan = span;
  }

  /** Once it has a span, one of another trace belongs to whoever else the thread is working for. */
  boolean admits(TraceContext span) {
    TraceContext own = serverSpan;
    return own == null || own.traceId().equals(span.traceId());
  }

  /** Returns the context in the tracer's span, unless someone has given it a trace of their own. */
  @SuppressWarnings("ReferenceEquality")
  public LogContext traced(LogContext context) {
    TraceContext span = serverSpan;
    return span != null && context.trace() == firstTrace ? context.withTrace(span) : context;
  }

  /** Returns the worst severity so far, or null if there was no entry. */
  public @Nullable Severity worst() {
    int ordinal = worst.get();
    return ordinal == NOTHING_LOGGED ? null : SEVERITIES[ordinal];
  }

  /** Sends what is held if the request failed, and otherwise forgets it. */
  public void end(boolean failed) {
    if (held != null) {
      held.decide(failed);
    }
  }

  void note(Severity severity) {
    if (worst.get() < severity.ordinal()) {
      worst.accumulateAndGet(severity.ordinal(), Math::max);
    }
    if (severity.isAtLeast(Severity.ERROR)) {
      end(true);
    }
  }

  boolean holds(Severity severity, Deliveries deliveries) {
    return held != null && held.takes(severity, deliveries);
  }

  void hold(Entry entry) {
    requireNonNull(held).add(entry);
  }
}
