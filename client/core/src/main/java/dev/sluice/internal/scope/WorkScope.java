package dev.sluice.internal.scope;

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

/** What passes between a unit of work and the entries logged in its context, on any thread. */
public abstract class WorkScope {
  private static final Severity[] SEVERITIES = Severity.values();
  private static final int NOTHING_LOGGED = -1;
  private static final long OPEN = Long.MIN_VALUE;

  /** How long after its end a unit's trailing work still counts as its own. */
  private static final long GRACE = SECONDS.toNanos(2);

  private final @Nullable EntryBuffer buffer;
  private final AtomicInteger worst = new AtomicInteger(NOTHING_LOGGED);

  /** The trace that its context began with. Set before that context exists. */
  private @Nullable TraceContext firstTrace;

  private volatile @Nullable TraceContext span;

  /** By {@code System.nanoTime}. */
  private volatile long endedAt = OPEN;

  protected WorkScope(@Nullable EntryBuffer buffer) {
    this.buffer = buffer;
  }

  /** Returns the innermost unit of work that the context belongs to, if any. */
  public static @Nullable WorkScope in(LogContext context) {
    return context.attachment(WorkScope.class);
  }

  /**
   * Whether the context's work is long over. A thread that still has it then is running something
   * that the work only happened to start, such as a timer.
   */
  public static boolean isStale(LogContext context) {
    WorkScope work = in(context);
    long end = work == null ? OPEN : work.endedAt;
    return end != OPEN && System.nanoTime() - end > GRACE;
  }

  /** Returns the HTTP request, as it was known at its start, if the work is one. */
  public @Nullable HttpRequestInfo request() {
    return null;
  }

  /** Whether a tracer has started a span for the work in this trace. */
  public final boolean hasSpanIn(TraceContext trace) {
    return span != null && admits(trace);
  }

  /** Returns the context in the tracer's span, unless someone has given it a trace of their own. */
  @SuppressWarnings("ReferenceEquality")
  public final LogContext traced(LogContext context) {
    TraceContext own = span;
    return own != null && own != firstTrace && context.trace() == firstTrace
        ? context.withTrace(own)
        : context;
  }

  /** Hears of each entry that is logged. */
  public final void note(Severity severity) {
    if (worst.get() < severity.ordinal()) {
      worst.accumulateAndGet(severity.ordinal(), Math::max);
    }
    if (buffer != null && severity.isAtLeast(Severity.ERROR)) {
      buffer.decide(true);
    }
  }

  /** Whether it keeps such an entry of this client, although that is below the level. */
  public final boolean buffers(Severity severity, DeliveryGroup deliveries) {
    return buffer != null && buffer.takes(severity, deliveries);
  }

  public final void buffer(Entry entry) {
    requireNonNull(buffer).add(entry);
  }

  /** Makes the work's context. Call it once. */
  protected final LogContext attachTo(LogContext context) {
    firstTrace = context.trace();
    return context.withAttachment(WorkScope.class, this);
  }

  /** Notes the span that a tracer has started for the work. */
  protected final void adopt(TraceContext started) {
    span = started;
  }

  /** Returns the worst severity so far, or null if there was no entry. */
  protected final @Nullable Severity worst() {
    int ordinal = worst.get();
    return ordinal == NOTHING_LOGGED ? null : SEVERITIES[ordinal];
  }

  /** Sends what is buffered if the work failed, and otherwise forgets it. */
  protected final void close(boolean failed) {
    endedAt = System.nanoTime();
    if (buffer != null) {
      buffer.decide(failed);
    }
  }

  /** Once it has a span, one of another trace belongs to whoever else the thread is working for. */
  final boolean admits(TraceContext other) {
    TraceContext own = span;
    return own == null || own.traceId().equals(other.traceId());
  }
}
