package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.Mailbox;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.Outcome.Problem;
import dev.sluice.internal.transport.Transport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a few batches in flight and retries them. A batch keeps its call while it waits for a
 * retry, so an outage meets a constant trickle of attempts. Writer thread only.
 */
public final class Sender {
  /** Learns each batch's fate, once. */
  public interface Listener {
    /** The entries at the positions in {@code failures} failed, and the others were delivered. */
    void onStored(Batch batch, Map<Integer, DeliveryException> failures);

    void onFailed(Batch batch, DeliveryException failure);

    void onRetry(Problem problem);

    /** Comes before the others, for each attempt that ends. */
    void onAttempt(int entries, long nanos, boolean stored);
  }

  /** The longest wait for a retry while a shutdown's time is running. */
  private static final long HURRIED_BACKOFF = MILLISECONDS.toNanos(500);

  /** A shutdown trusts a silent connection for a quarter of its time, and at most for this. */
  private static final long LONGEST_SILENCE = SECONDS.toNanos(2);

  private final DeliverySettings settings;
  private final Transport transport;
  private final Mailbox mailbox;
  private final LongSupplier clock;
  private final Listener listener;

  /** In queue order. */
  private final List<Batch> unsettled = new ArrayList<>();

  private int heldEntries;
  private long heldBytes;
  private boolean hurried;

  /** How long calls may go unanswered before their connection is replaced. */
  private long silenceLimit = Nanos.NEVER;

  /** Since when calls are in flight without any ending; never, once that has been acted on. */
  private long silentSince = Nanos.NEVER;

  /** What the last attempt ran into, or null if the destination answered it. */
  private @Nullable Problem lastProblem;

  public Sender(
      DeliverySettings settings,
      Transport transport,
      Mailbox mailbox,
      LongSupplier clock,
      Listener listener) {
    this.settings = settings;
    this.transport = transport;
    this.mailbox = mailbox;
    this.clock = clock;
    this.listener = listener;
  }

  public boolean hasFreeCall() {
    return unsettled.size() < (transport.isSequential() ? 1 : settings.maxCallsInFlight());
  }

  public boolean isSequential() {
    return transport.isSequential();
  }

  public int heldEntries() {
    return heldEntries;
  }

  public long heldBytes() {
    return heldBytes;
  }

  /** Returns the position of the oldest entry that was sent and is not settled, if there is one. */
  public long oldestPosition() {
    return unsettled.isEmpty() ? Long.MAX_VALUE : unsettled.get(0).firstPosition;
  }

  public void send(Batch batch, long now) {
    unsettled.add(batch);
    heldEntries += batch.entries.size();
    heldBytes += batch.bytes;
    batch.firstAttemptAt = now;
    attempt(batch);
  }

  /** Starts the retries that are due, and returns when the next one is. */
  public long retry(long now) {
    long next = Nanos.NEVER;
    for (Batch batch : unsettled) {
      if (batch.retryAt <= now) {
        attempt(batch);
      }
      next = Math.min(next, batch.retryAt);
    }
    return next;
  }

  /** Shortens the waits, for a shutdown. */
  public void hurry(long now, long timeLeft) {
    hurried = true;
    silenceLimit = Math.min(silenceLimit, Math.min(timeLeft / 4, LONGEST_SILENCE));
    for (Batch batch : unsettled) {
      if (batch.retryAt != Nanos.NEVER) {
        batch.retryAt = now;
      }
    }
  }

  /**
   * A shutdown cannot wait for a dead connection's deadline, so it repeats unanswered calls on a
   * new one. The old calls go on, since the destination may only be slow. Returns when to look
   * again.
   */
  public long replaceSilentConnection(long now) {
    long dueAt =
        hasCallInFlight() ? Math.min(silentSince + silenceLimit, Nanos.NEVER) : Nanos.NEVER;
    if (now < dueAt) {
      return dueAt;
    }
    silentSince = Nanos.NEVER;
    if (silenceLimit > 0 && transport.reconnect()) {
      unsettled.stream().filter(batch -> batch.attemptsInFlight > 0).forEach(this::attempt);
    }
    return Nanos.NEVER;
  }

  /** Fails every unsettled batch, and returns the error that it failed them with. */
  public DeliveryException abandon() {
    String description =
        "The shutdown timeout passed before the destination acknowledged the entry";
    DeliveryException failure =
        lastProblem == null
            ? new DeliveryException(LossCause.SHUTDOWN_TIMED_OUT, description, null)
            : failure(LossCause.SHUTDOWN_TIMED_OUT, description + ". ", lastProblem);
    for (Batch batch : List.copyOf(unsettled)) {
      fail(batch, failure);
    }
    return failure;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Both results go to the mailbox.
  private void attempt(Batch batch) {
    batch.attempts++;
    batch.lastAttemptAt = clock.getAsLong();
    batch.retryAt = Nanos.NEVER;
    if (!hasCallInFlight()) {
      silentSince = batch.lastAttemptAt;
    }
    batch.attemptsInFlight++;
    CompletableFuture<Outcome> attempt;
    try {
      attempt = transport.send(batch.entries);
    } catch (Throwable fault) {
      attempt = CompletableFuture.failedFuture(fault);
    }
    attempt.whenComplete((outcome, fault) -> mailbox.post(() -> conclude(batch, outcome, fault)));
  }

  private void conclude(Batch batch, @Nullable Outcome outcome, @Nullable Throwable fault) {
    batch.attemptsInFlight--;
    silentSince = clock.getAsLong();
    if (!unsettled.contains(batch)) {
      return; // Abandoned, or settled by its other attempt.
    }
    if (batch.attemptsInFlight > 0 && !(outcome instanceof Outcome.Stored)) {
      return; // The other attempt decides.
    }
    lastProblem = null;
    listener.onAttempt(
        batch.entries.size(),
        clock.getAsLong() - batch.lastAttemptAt,
        outcome instanceof Outcome.Stored);
    if (outcome instanceof Outcome.Stored stored) {
      Map<Integer, DeliveryException> failures = new HashMap<>();
      stored
          .except()
          .forEach(
              (index, problem) -> failures.put(index, failure(LossCause.REJECTED, "", problem)));
      remove(batch);
      listener.onStored(batch, failures);
    } else if (outcome instanceof Outcome.Rejected rejected) {
      fail(batch, failure(LossCause.REJECTED, "", rejected.problem()));
    } else if (outcome instanceof Outcome.Unavailable unavailable) {
      retryOrFail(batch, unavailable);
    } else {
      fail(batch, new DeliveryException(LossCause.INTERNAL_ERROR, "Sending threw " + fault, fault));
    }
  }

  private boolean hasCallInFlight() {
    return unsettled.stream().anyMatch(batch -> batch.attemptsInFlight > 0);
  }

  private void retryOrFail(Batch batch, Outcome.Unavailable outcome) {
    lastProblem = outcome.problem();
    long now = clock.getAsLong();
    long timeLeft = batch.firstAttemptAt + settings.maxRetryTime() - now;
    if (timeLeft <= 0) {
      String attempts =
          "Gave up after " + batch.attempts + (batch.attempts == 1 ? " attempt. " : " attempts. ");
      fail(batch, failure(LossCause.RETRIES_EXHAUSTED, attempts, outcome.problem()));
      return;
    }
    long wait = Math.min(Backoff.after(batch.attempts, outcome.throttled()), timeLeft);
    batch.retryAt = now + (hurried ? Math.min(wait, HURRIED_BACKOFF) : wait);
    listener.onRetry(outcome.problem());
  }

  private void fail(Batch batch, DeliveryException failure) {
    remove(batch);
    listener.onFailed(batch, failure);
  }

  private void remove(Batch batch) {
    unsettled.remove(batch);
    heldEntries -= batch.entries.size();
    heldBytes -= batch.bytes;
  }

  private static DeliveryException failure(LossCause cause, String prefix, Problem problem) {
    return new DeliveryException(cause, prefix + problem.description(), problem.cause());
  }
}
