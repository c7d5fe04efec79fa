package dev.sluice.internal.scope;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.Severity;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.SpanOwner;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** What passes between a unit of work and the entries logged in its context, on any thread. */
public abstract class WorkScope implements SpanOwner {
  private static final Severity[] SEVERITIES = Severity.values();
  private static final int NOTHING_LOGGED = -1;
  private static final long OPEN = Long.MIN_VALUE;

  /** How long after its end a unit's trailing work still counts as its own. */
  private static final long GRACE = SECONDS.toNanos(2);

  private final @Nullable EntryBuffer buffer;
  private final @Nullable SamplingBuffer sample;
  private final AtomicInteger worst = new AtomicInteger(NOTHING_LOGGED);

  /** The trace that its context began with. Set before that context exists. */
  private @Nullable TraceContext firstTrace;

  /** Whether that trace stays when a tracer starts a span of another. Set with it. */
  private boolean keepsTrace;

  private volatile @Nullable TraceContext span;

  /** By {@code System.nanoTime}. */
  private volatile long endedAt = OPEN;

  protected WorkScope(@Nullable EntryBuffer buffer, @Nullable SamplingBuffer sample) {
    this.buffer = buffer;
    this.sample = sample;
  }

  /** Returns the innermost unit of work that the context belongs to, if any. */
  public static @Nullable WorkScope in(LogContext context) {
    return context.attachment(SpanOwner.class) instanceof WorkScope work ? work : null;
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

  @Override
  public final @Nullable TraceContext spanOfCall(@Nullable TraceContext trace) {
    TraceContext own = traced(trace);
    return isSameTrace(own, span) ? own : NONE.spanOfCall(own);
  }

  /** Returns the context in the tracer's span, unless someone has given it a trace of their own. */
  @SuppressWarnings("ReferenceEquality")
  public final LogContext traced(LogContext context) {
    TraceContext own = traced(context.trace());
    return own == context.trace() ? context : context.withTrace(own);
  }

  /** Hears of each entry that is logged. */
  public final void note(Severity severity) {
    if (worst.get() < severity.ordinal()) {
      worst.accumulateAndGet(severity.ordinal(), Math::max);
    }
    if (severity.isAtLeast(Severity.WARNING)) {
      keep();
    }
    if (buffer != null && severity.isAtLeast(Severity.ERROR)) {
      buffer.decide(true);
    }
  }

  /** Puts the work in the sample, whatever its trace. */
  public final void keep() {
    if (sample != null) {
      sample.decide(true);
    }
  }

  /** Whether such an entry of this client has to wait, since the work may yet be left out. */
  public final boolean waits(Severity severity, DeliveryGroup deliveries) {
    if (sample == null) {
      return false;
    }
    sample.consider(traced(firstTrace)); // Not at the start, when a tracer may have no span yet.
    return sample.takes(severity, deliveries);
  }

  public final void addWaiting(Entry entry, @Nullable BooleanSupplier limit) {
    requireNonNull(sample).add(entry, limit);
  }

  /** Whether it keeps such an entry of this client, although that is below the level. */
  public final boolean buffers(Severity severity, DeliveryGroup deliveries) {
    return buffer != null && buffer.takes(severity, deliveries);
  }

  public final void buffer(Entry entry, @Nullable BooleanSupplier limit) {
    requireNonNull(buffer).add(entry, limit);
  }

  /** Makes the work's context. Call it once. */
  protected final LogContext attachTo(LogContext context, boolean keepsTrace) {
    this.firstTrace = context.trace();
    this.keepsTrace = keepsTrace;
    return context.withAttachment(SpanOwner.class, this);
  }

  /** Returns the context for work that begins while a tracer has this span. */
  protected static LogContext inSpan(
      LogContext given, @Nullable TraceContext span, boolean keepsTrace) {
    return span == null || (keepsTrace && !isSameTrace(span, given.trace()))
        ? given
        : given.withTrace(inPlaceOf(given.trace(), span));
  }

  /** Returns the context as one that belongs to no unit of work. */
  protected static LogContext detached(LogContext context) {
    return in(context) == null ? context : context.withAttachment(SpanOwner.class, NONE);
  }

  /** Notes the span that a tracer has started for the work, unless that is other work's. */
  protected final void adopt(@Nullable TraceContext started) {
    if (started != null && (!keepsTrace || isSameTrace(started, firstTrace))) {
      span = inPlaceOf(firstTrace, started);
    }
  }

  /** Returns the worst severity so far, or null if there was no entry. */
  protected final @Nullable Severity worst() {
    int ordinal = worst.get();
    return ordinal == NOTHING_LOGGED ? null : SEVERITIES[ordinal];
  }

  /**
   * Sends or forgets what is buffered. Returns the share of such work that is kept, or zero if this
   * is left out.
   *
   * @param severity that of its outcome, or of a worse entry inside it
   */
  @CanIgnoreReturnValue
  protected final double close(boolean failed, Severity severity) {
    endedAt = System.nanoTime();
    if (buffer != null) {
      buffer.decide(failed);
    }
    return sample == null
        ? 1
        : sample.finish(traced(firstTrace), severity.isAtLeast(Severity.WARNING));
  }

  /**
   * Whether a span of another trace may replace this one of a context. A trace that someone has set
   * stays. So does that of the work's own span: the other is of whoever else the thread works for.
   */
  final boolean givesWay(@Nullable TraceContext trace, TraceContext other) {
    TraceContext own = span;
    return (trace == null || isSameTrace(trace, firstTrace))
        && (own == null ? !keepsTrace : isSameTrace(own, other));
  }

  static boolean isSameTrace(@Nullable TraceContext one, @Nullable TraceContext other) {
    return one != null && other != null && one.traceId().equals(other.traceId());
  }

  /** A tracer's span has no {@code tracestate}, so it gets that of the trace's header. */
  static TraceContext inPlaceOf(@Nullable TraceContext trace, TraceContext span) {
    String state = trace != null && isSameTrace(trace, span) ? trace.traceState() : null;
    return state == null ? span : span.withTraceState(state);
  }

  @SuppressWarnings("ReferenceEquality")
  private @Nullable TraceContext traced(@Nullable TraceContext trace) {
    TraceContext own = span;
    return own != null && trace == firstTrace ? own : trace;
  }
}
