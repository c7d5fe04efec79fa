package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.OutOfMemoryRetries;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Sendable;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.value.Text;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few batches in flight and retries them. A batch keeps its place while it waits for a
 * retry, so an outage meets a constant trickle of attempts. Writer thread only.
 *
 * <p>Each method allocates first and changes state last, so it can be called again after an {@code
 * OutOfMemoryError}.
 */
public final class Sender<B extends Sendable<B>> implements Outbox<B> {
  /** No method may need memory, or throw. */
  public interface Listener<B extends Sendable<B>> {
    /** Comes once for each batch. */
    void onSettled(PendingBatch<B> batch);

    /**
     * Whether to try again a batch whose attempt has failed.
     *
     * @param worthRetrying whether the failure is transient, and its time for retries still runs
     */
    boolean mayRetry(PendingBatch<B> batch, boolean worthRetrying, long now);
  }

  /** The longest wait for a retry while a shutdown's time is running. */
  private static final long HURRIED_BACKOFF = MILLISECONDS.toNanos(500);

  /** A shutdown trusts a silent connection for a quarter of its time, and at most for this. */
  private static final long LONGEST_SILENCE = SECONDS.toNanos(2);

  /** An attempt that has not ended this long after its own deadline was lost by its transport. */
  private static final long GRACE = SECONDS.toNanos(5);

  /** The writer comes back well within this time, unless the whole process was paused. */
  private static final long PAUSE = Wakeup.LONGEST_SLEEP * 3 / 2;

  private final Transport transport;
  private final int maxBatches;
  public final long maxRetryTime;
  private final LossReporter reporter;
  private final Listener<B> listener;
  private final Window window = new Window();
  private final List<PendingBatch<B>> pending = new ArrayList<>();
  private long polledAt;

  /** How long attempts may go unanswered before their connection is replaced, in a shutdown. */
  private long silenceLimit = Nanos.NEVER;

  /** Since when attempts are in flight without any ending; never, once that has been acted on. */
  private long silentSince = Nanos.NEVER;

  /** When the destination last answered. */
  private long answeredAt;

  private long answeredBytes;

  /** What the last attempt ran into, or null if the destination answered it. */
  private Outcome.@Nullable Problem lastProblem;

  public Sender(
      Transport transport,
      int maxCallsInFlight,
      long maxRetryTime,
      LossReporter reporter,
      Listener<B> listener) {
    this.transport = transport;
    this.maxBatches = transport.isSequential() ? 1 : maxCallsInFlight;
    this.maxRetryTime = maxRetryTime;
    this.reporter = reporter;
    this.listener = listener;
  }

  /** Returns another sender to the same destination, with at most this many calls. */
  public <C extends Sendable<C>> Sender<C> beside(int calls, Listener<C> itsListener) {
    return new Sender<>(
        transport, Math.min(calls, maxBatches), maxRetryTime, reporter, itsListener);
  }

  /**
   * Returns the position of the oldest entry that was taken and is not settled, if there is one.
   */
  public long oldestPosition() {
    long oldest = Long.MAX_VALUE;
    for (int i = 0; i < pending.size(); i++) {
      oldest = Math.min(oldest, pending.get(i).batch.firstPosition());
    }
    return oldest;
  }

  /**
   * Settles the batches whose attempts have ended for good.
   *
   * @param hurryTime the time that a shutdown has, which shortens the waits; else the largest long
   */
  public void poll(long now, long hurryTime) {
    boolean hurries = hurryTime != Long.MAX_VALUE;
    // A pause, as on Cloud Run between requests, says nothing about the destination.
    long pause = now - polledAt > PAUSE ? now - polledAt : 0;
    for (int i = 0; i < pending.size(); i++) {
      PendingBatch<B> batch = pending.get(i);
      batch.addedAt += pause;
      batch.startedAt += pause;
      batch.watchedSince += pause;
      batch.dueAt = hurries && silenceLimit == Nanos.NEVER ? now : batch.dueAt;
    }
    polledAt = now;
    silenceLimit = hurries ? Math.min(hurryTime / 4, LONGEST_SILENCE) : Nanos.NEVER;
    try {
      for (int i = 0; i < pending.size(); i++) {
        poll(pending.get(i), now);
      }
    } finally {
      removeSettled();
    }
  }

  /** Starts the attempts that are due, oldest first, and returns when to look again. */
  public long start(long now) {
    long next = replaceSilentConnection(now);
    for (int i = 0; i < pending.size(); i++) {
      PendingBatch<B> batch = pending.get(i);
      if (batch.settled) {
        next = now;
      } else if (batch.attempt == null && batch.dueAt > now) {
        next = Math.min(next, batch.dueAt);
      } else if (batch.attempt == null && hasRoomInFlight() && transport.isReady()) {
        splitIfTooLarge(batch);
        attempt(batch, now);
        next = Math.min(next, batch.attempt == null ? batch.dueAt : silentSince + silenceLimit);
      }
    }
    return next;
  }

  /** Returns the failure of an entry that a shutdown has no more time for. */
  public DeliveryException shutdownFailure() {
    String description =
        "The shutdown timeout passed before the destination acknowledged the entry";
    return lastProblem == null
        ? new DeliveryException(LossCause.SHUTDOWN_TIMED_OUT, description, null)
        : failure(LossCause.SHUTDOWN_TIMED_OUT, description + ". ", lastProblem);
  }

  /** Fails all that it has. */
  public void abandon(DeliveryException failure) {
    for (int i = 0; i < pending.size(); i++) {
      pending.get(i).settle(failure);
    }
    removeSettled();
  }

  @Override
  public boolean willFreeRoom() {
    return !isIdle();
  }

  @Override
  public boolean hasRoom() {
    return pending.size() < maxBatches;
  }

  public boolean isIdle() {
    return pending.isEmpty();
  }

  /** Whether it has batches, and the latest attempt failed. */
  public boolean isFailing() {
    return lastProblem != null && !isIdle();
  }

  /** Whether a batch waits for a quota. */
  public boolean isThrottled() {
    for (int i = 0; i < pending.size(); i++) {
      if (pending.get(i).throttled) {
        return true;
      }
    }
    return false;
  }

  public long longestBackoff() {
    return silenceLimit == Nanos.NEVER ? Nanos.NEVER : HURRIED_BACKOFF;
  }

  public long answeredAt() {
    return answeredAt;
  }

  @Override
  public void add(B batch, long now) {
    pending.add(new PendingBatch<>(batch, now));
  }

  private boolean hasRoomInFlight() {
    int calls = 0;
    for (int i = 0; i < pending.size(); i++) {
      calls += pending.get(i).attempt == null ? 0 : 1;
    }
    return calls < maxBatches && load() < window.bytes();
  }

  private long load() {
    long bytes = 0;
    for (int i = 0; i < pending.size(); i++) {
      bytes += pending.get(i).attempt == null ? 0 : pending.get(i).batch.bytes();
    }
    return bytes;
  }

  private void splitIfTooLarge(PendingBatch<B> whole) {
    if (transport.isSequential() || whole.batch.bytes() <= window.batchBytes()) {
      return;
    }
    int count = 0;
    for (long bytes = 0; bytes < window.batchBytes(); count++) {
      bytes += whole.batch.bytesOf(count);
    }
    if (count < whole.batch.size()) {
      split(whole, count);
    }
  }

  private void split(PendingBatch<B> whole, int index) {
    B head = whole.batch.part(0, index);
    PendingBatch<B> rest =
        new PendingBatch<>(whole.batch.part(index, whole.batch.size()), whole.addedAt);
    rest.attempts = whole.attempts;
    pending.add(pending.indexOf(whole) + 1, rest);
    whole.batch = head;
  }

  private void attempt(PendingBatch<B> batch, long now) {
    silentSince = load() == 0 ? now : silentSince;
    batch.attempts++;
    batch.passingProblem = null;
    batch.startedAt = now;
    batch.watchedSince = now;
    batch.answeredBefore = answeredBytes;
    try {
      batch.attempt = batch.batch.sendOn(transport);
      batch.load = load();
    } catch (Throwable fault) {
      concludeWithFault(batch, fault, now);
    }
  }

  /**
   * A shutdown cannot wait for a dead connection's deadline, so it repeats unanswered attempts on a
   * new one. The old ones go on, since the destination may only be slow. Returns when to look
   * again.
   */
  private long replaceSilentConnection(long now) {
    long dueAt = load() == 0 ? Nanos.NEVER : silentSince + silenceLimit;
    if (now < dueAt) {
      return dueAt;
    }
    boolean replaced = silenceLimit > 0 && transport.reconnect();
    for (int i = 0; replaced && i < pending.size(); i++) {
      PendingBatch<B> batch = pending.get(i);
      if (batch.attempt != null && batch.earlierAttempt == null) {
        batch.earlierAttempt = batch.attempt;
        batch.attempt = null;
      }
    }
    silentSince = Nanos.NEVER;
    return Nanos.NEVER;
  }

  private void poll(PendingBatch<B> batch, long now) {
    Outcome outcome;
    try {
      outcome = batch.settled ? null : outcomeOf(batch, now);
    } catch (Throwable fault) {
      concludeWithFault(batch, fault, now);
      return;
    }
    if (outcome instanceof Outcome.Stored stored) {
      batch.entryFailures = failuresOf(stored, batch.batch.size());
      conclude(batch, null, true, now);
      batch.settle(null);
    } else if (outcome instanceof Outcome.Rejected rejected) {
      splitOrFail(batch, rejected.problem(), now);
    } else if (outcome instanceof Outcome.Denied denied) {
      retryOrFail(batch, denied.problem(), true, false, now);
    } else if (outcome instanceof Outcome.Unavailable unavailable) {
      retryOrFail(batch, unavailable.problem(), false, unavailable.throttled(), now);
    }
  }

  private void splitOrFail(PendingBatch<B> batch, Outcome.Problem problem, long now) {
    int middle = batch.batch.middle();
    if (middle == 0) {
      fail(batch, failure(LossCause.REJECTED, "", problem), null, now);
    } else {
      split(batch, middle);
      conclude(batch, null, false, now);
    }
  }

  private @Nullable Outcome outcomeOf(PendingBatch<B> batch, long now) throws Throwable {
    Attempt earlier = batch.earlierAttempt;
    batch.earlierAttempt = null;
    Outcome outcome = earlier == null ? null : earlier.poll();
    batch.earlierAttempt = outcome == null ? earlier : null;
    Attempt attempt = batch.attempt;
    if (outcome instanceof Outcome.Stored || attempt == null) {
      return outcome instanceof Outcome.Stored ? outcome : null;
    }
    outcome = attempt.poll();
    if (outcome == null && !transport.isReady()) {
      batch.watchedSince = now;
    } else if (outcome == null && now - batch.watchedSince > transport.timeout() + GRACE) {
      long seconds = NANOSECONDS.toSeconds(now - batch.watchedSince);
      outcome =
          new Outcome.Unavailable(
              new Outcome.Problem("The destination gave no answer for " + seconds + " s.", null),
              false);
      attempt.cancel();
    }
    return outcome;
  }

  private void concludeWithFault(PendingBatch<B> batch, Throwable fault, long now) {
    Outcome.Problem problem = new Outcome.Problem("Sending threw " + Text.of(fault) + ".", fault);
    if (fault instanceof OutOfMemoryError
        && batch.memoryFailures < OutOfMemoryRetries.MOST_TRIES - 1) {
      retryOrFail(batch, problem, false, false, now);
      batch.memoryFailures++;
    } else {
      fail(batch, failure(LossCause.INTERNAL_ERROR, "", problem), problem, now);
    }
  }

  private void retryOrFail(
      PendingBatch<B> batch, Outcome.Problem problem, boolean denied, boolean throttled, long now) {
    String reason = reporter.diagnostics.masker.apply(problem.description());
    batch.passingProblem = reason;
    batch.throttled = throttled;
    if (mayRetry(batch, denied, now)) {
      long timeLeft = batch.addedAt + maxRetryTime - now;
      long wait =
          Math.min(Backoff.after(batch.attempts, throttled), timeLeft > 0 ? timeLeft : Nanos.NEVER);
      conclude(batch, problem, false, now);
      batch.dueAt = now + Math.min(wait, longestBackoff());
      reporter.noteRetry(reason);
    } else if (denied) {
      fail(batch, failure(LossCause.REJECTED, "", problem), problem, now);
    } else {
      giveUp(batch, problem, now);
    }
  }

  private boolean mayRetry(PendingBatch<B> batch, boolean denied, long now) {
    return !batch.isNotice()
        && listener.mayRetry(batch, !denied && now - batch.addedAt < maxRetryTime, now);
  }

  private void giveUp(PendingBatch<B> batch, Outcome.Problem problem, long now) {
    String attempts =
        "Gave up after " + batch.attempts + (batch.attempts == 1 ? " attempt. " : " attempts. ");
    DeliveryException failure = failure(LossCause.RETRIES_EXHAUSTED, attempts, problem);
    fail(batch, failure, problem, now);
    // An outage narrows the window, and those who wait behind it must not outlast their time.
    boolean outage = maxRetryTime > 0 && now - answeredAt >= maxRetryTime;
    for (int i = 0; outage && i < pending.size(); i++) {
      PendingBatch<B> other = pending.get(i);
      if (!other.settled && other.attempt == null && !mayRetry(other, false, now)) {
        other.passingProblem = batch.passingProblem;
        other.settle(failure);
      }
    }
  }

  private void fail(
      PendingBatch<B> batch,
      DeliveryException failure,
      Outcome.@Nullable Problem problem,
      long now) {
    conclude(batch, problem, false, now);
    batch.settle(failure);
  }

  /** Notes the end of an attempt. A null problem means that the destination answered. */
  private void conclude(
      PendingBatch<B> batch, Outcome.@Nullable Problem problem, boolean stored, long now) {
    lastProblem = problem;
    answeredAt = problem == null ? now : answeredAt;
    silentSince = now;
    if (!batch.isNotice()) {
      answeredBytes += problem == null ? batch.batch.bytes() : 0;
      window.note(
          Math.max(batch.load, load()),
          answeredBytes - batch.answeredBefore,
          now - batch.startedAt,
          transport.timeout(),
          problem == null);
      reporter.counters.noteAttempt(batch.batch.size(), now - batch.startedAt, stored);
    }
    batch.attempt = null;
  }

  private void removeSettled() {
    for (int i = 0; i < pending.size(); ) {
      if (pending.get(i).settled) {
        listener.onSettled(pending.remove(i));
      } else {
        i++;
      }
    }
  }

  private @Nullable DeliveryException @Nullable [] failuresOf(Outcome.Stored stored, int entries) {
    if (stored.except().isEmpty()) {
      return null;
    }
    @Nullable DeliveryException[] failures = new DeliveryException[entries];
    stored
        .except()
        .forEach(
            (index, problem) -> {
              if (index < entries) { // An earlier attempt may have had more, before a split.
                failures[index] = failure(LossCause.REJECTED, "", problem);
              }
            });
    return failures;
  }

  private DeliveryException failure(LossCause cause, String prefix, Outcome.Problem problem) {
    return new DeliveryException(
        cause, prefix + reporter.diagnostics.masker.apply(problem.description()), problem.cause());
  }
}
