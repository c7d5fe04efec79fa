package dev.sluice.internal.work;

import static java.util.Objects.requireNonNull;

import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.capture.Draft;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.scope.WorkScope;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * One unit of work, from its start to its own entry. A subclass says what kind it is, and what that
 * entry tells. Any thread may call it; the first end holds.
 */
public abstract class WorkUnit extends WorkScope {
  protected final WorkLogger logger;
  private final long startNanos = System.nanoTime();

  /**
   * Logs Explorer nests entries only under a parent that is no later than they are. It is in whole
   * milliseconds, since some frameworks stamp their lines so.
   */
  private final long startMillis = System.currentTimeMillis();

  /** The context of its own entry, which lacks the scope: that entry is not its own child. */
  private final LogContext own;

  private final LogContext context;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile Supplier<@Nullable Throwable> error = () -> null;

  /** The duration while the clock is stopped, and else negative. */
  private volatile long pausedAfter = -1;

  /** Snapshots for its own entry. Always frozen. */
  private final AtomicReference<Pairs<Object>> added = new AtomicReference<>(Pairs.empty());

  /**
   * Begins the work in this context and, if a tracer has a current span, in that.
   *
   * @param keepsTrace whether a span of another trace is not the work's own
   */
  @SuppressWarnings("this-escape") // Nobody has the context before the subclass is done.
  protected WorkUnit(
      WorkLogger logger, LogContext given, boolean keepsTrace, ContextView subscriberContext) {
    super(logger.newBuffer(), logger.newSample());
    this.logger = logger;
    TraceContext span = logger.client.tracers().currentSpan(subscriberContext);
    this.own = detached(inSpan(given, span, keepsTrace));
    this.context = attachTo(own, keepsTrace);
    adopt(span);
  }

  /** Returns the innermost unit that the context belongs to, if any. */
  public static @Nullable WorkUnit of(LogContext context) {
    return WorkScope.in(context) instanceof WorkUnit unit ? unit : null;
  }

  /** Returns the masker of the work that the context belongs to, or else the usual one. */
  public static UrlMasker maskerIn(LogContext context) {
    return WorkScope.in(context) instanceof WorkUnit unit
        ? unit.logger.settings.masker
        : UrlMasker.USUAL;
  }

  /** Returns the context for everything that does the work. */
  public final LogContext context() {
    return context;
  }

  /** Moves the work into the span that a tracer has started since, and returns its context. */
  public final LogContext joinSpan(ContextView subscriberContext) {
    adopt(logger.client.tracers().currentSpan(subscriberContext));
    return traced(LogContext.from(subscriberContext));
  }

  /**
   * Puts a field on its own entry. The value is copied now, and a supplier is run for that entry.
   */
  public final void addField(@Nullable String key, @Nullable Object value) {
    if (!hasEnded()) {
      Object snapshot = logger.parents.values().unlessLazy(value);
      String name = Text.clip(String.valueOf(key), Limits.KEY_BYTES);
      added.updateAndGet(
          fields ->
              hasRoom(fields, name)
                  ? fields.plus(name, snapshot)
                  : fields.plus(Text.CUT, Text.CUT));
    }
  }

  /** Notes the error that the work ended with. */
  public final void fail(Throwable thrown) {
    failure(() -> thrown);
  }

  /** Sets where that error is found, for a framework that does not announce it. */
  public final void failure(Supplier<@Nullable Throwable> source) {
    error = source;
  }

  /** Runs the task at the end, or now if that is past. */
  @SuppressWarnings("FutureReturnValueIgnored")
  public final void whenEnded(Runnable task) {
    ended.thenRun(task);
  }

  /** Stops the clock, for an adapter that cannot tell yet whether the work is over. */
  public final void pause() {
    pausedAfter = System.nanoTime() - startNanos;
  }

  public final void resume() {
    pausedAfter = -1;
  }

  /** Whether the settings ask that its entries are delivered before its caller hears of the end. */
  public final boolean awaitsDelivery() {
    return logger.settings.awaitDelivery != null;
  }

  /** Waits, if the settings ask for that, for what has been logged. Never errors. */
  public final Mono<Void> deliverSoFar() {
    Duration limit = logger.settings.awaitDelivery;
    return limit == null
        ? Mono.empty()
        : logger.client.deliveries().settle().take(Duration.ofNanos(Nanos.of(limit)));
  }

  protected final long elapsedNanos() {
    return pausedAfter < 0 ? System.nanoTime() - startNanos : pausedAfter;
  }

  protected final boolean hasEnded() {
    return ended.isDone();
  }

  /** Returns true for the first end only, which must then {@link #close} the scope. */
  protected final boolean claimEnd() {
    return ended.complete(true);
  }

  protected final @Nullable Throwable error() {
    return optional(error);
  }

  /** Returns the severity of its own entry: that of its outcome, or of a worse entry inside it. */
  protected final Severity severity(Severity ofOutcome) {
    Severity worst = worst();
    return worst == null || ofOutcome.isAtLeast(worst) ? ofOutcome : worst;
  }

  /** Starts its own entry. */
  protected final EntryBuilder entry(Severity severity) {
    return Draft.start(logger.parents, severity)
        .context(traced(own))
        .timestamp(Instant.ofEpochMilli(startMillis));
  }

  protected final boolean hasAddedFields() {
    return !requireNonNull(added.get()).isEmpty();
  }

  /** Completes its own entry, but for the message. The statement is the route or the name. */
  protected final EntryBuilder complete(
      EntryBuilder entry, @Nullable String statement, double share) {
    if (logger.samples()) {
      entry.field("sampledShare", share);
    }
    if (entry instanceof Draft draft) {
      draft.describeWork(statement, requireNonNull(added.get()));
    }
    return entry;
  }

  /** Counts its own entry as left out, and returns true, if the share is zero. */
  protected final boolean isLeftOut(double share, Severity severity) {
    if (share == 0 && logger.parents.isEnabled(severity, own)) {
      logger.client.deliveries().countSampledOut();
    }
    return share == 0;
  }

  /** Starts an ordinary entry in its context. */
  protected final EntryBuilder childEntry(Severity severity) {
    return Draft.start(logger.children, severity).context(context);
  }

  /** A framework that cannot tell a part, perhaps for its version, costs only that part. */
  protected static <T> @Nullable T optional(Supplier<@Nullable T> part) {
    try {
      return part.get();
    } catch (RuntimeException | LinkageError fault) {
      return null;
    }
  }

  /** There is none once the other fields fill an entry. */
  private static boolean hasRoom(Pairs<Object> fields, String key) {
    long heapBytes = 0;
    for (int i = 0; i < fields.size(); i++) {
      heapBytes += fields.key(i).equals(key) ? 0 : Values.heapBytesOf(fields.value(i));
    }
    return heapBytes < 2 * Limits.ENTRY_BYTES
        && (fields.size() < Limits.FIELDS || fields.containsKey(key));
  }
}
