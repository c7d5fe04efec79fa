package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.Severity;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What passes between a request and the entries logged in its context, on any thread. */
public final class RequestScope {
  private static final Severity[] SEVERITIES = Severity.values();
  private static final int NOTHING_LOGGED = -1;
  private static final long OPEN = Long.MIN_VALUE;

  /** How long after its end a request's trailing work still counts as its own. */
  private static final long GRACE = SECONDS.toNanos(2);

  private enum Pin {
    PIN
  }

  private final HttpRequestInfo request;
  private final @Nullable HeldEntries held;
  private final AtomicInteger worst = new AtomicInteger(NOTHING_LOGGED);

  /** What the headers gave, or what was made up for want of them. */
  private final @Nullable TraceContext firstTrace;

  private volatile @Nullable TraceContext serverSpan;

  /** By {@code System.nanoTime}. */
  private volatile long endedAt = OPEN;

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

  /** Whether a tracer has started a span for the request in this trace. */
  public boolean hasSpanIn(TraceContext trace) {
    return serverSpan != null && admits(trace);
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

  /**
   * Returns the context, unless its request is long over. A thread that still has it then is
   * running something that the request only happened to start, such as a timer.
   */
  public static @Nullable LogContext unlessStale(@Nullable LogContext ambient) {
    RequestScope request = ambient == null ? null : ambient.attachment(RequestScope.class);
    long end = request == null ? OPEN : request.endedAt;
    boolean stale =
        ambient != null
            && end != OPEN
            && System.nanoTime() - end > GRACE
            && ambient.attachment(Pin.class) == null;
    return stale ? null : ambient;
  }

  /** Returns the context for a thread that holds it on purpose, where it never gets stale. */
  public static LogContext pinned(LogContext context) {
    return context.attachment(RequestScope.class) == null
        ? context
        : context.withAttachment(Pin.class, Pin.PIN);
  }

  public void end(boolean failed) {
    endedAt = System.nanoTime();
    decide(failed);
  }

  /** Sends what is held if the request failed, and otherwise forgets it. */
  private void decide(boolean failed) {
    if (held != null) {
      held.decide(failed);
    }
  }

  void note(Severity severity) {
    if (worst.get() < severity.ordinal()) {
      worst.accumulateAndGet(severity.ordinal(), Math::max);
    }
    if (severity.isAtLeast(Severity.ERROR)) {
      decide(true);
    }
  }

  boolean holds(Severity severity, DeliveryGroup deliveries) {
    return held != null && held.takes(severity, deliveries);
  }

  void hold(Entry entry) {
    requireNonNull(held).add(entry);
  }
}
