package dev.sluice.internal.delivery.send;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Sendable;
import org.jspecify.annotations.Nullable;

/** A batch from when it is taken until it is settled. Only its sender changes it. */
public final class PendingBatch<B extends Sendable<B>> {
  /** The position of a batch that is sent only once, and that no flush waits for. */
  static final long NOTICE = Long.MAX_VALUE;

  public B batch;

  /** When its time for retries began, not counting pauses of the process. */
  public long addedAt;

  /** Null while it waits for its turn. */
  @Nullable Attempt attempt;

  /** An attempt on a connection that a shutdown has replaced. Only its success counts. */
  @Nullable Attempt earlierAttempt;

  int attempts;

  /** How many of them ran out of memory. */
  int memoryFailures;

  /** Whether the latest ran into a quota. */
  public boolean throttled;

  /** What the latest ran into, if that may pass or be cured. */
  public @Nullable String passingProblem;

  long dueAt;
  long startedAt;

  /** Since when the attempt's timeout runs. */
  long watchedSince;

  /** The bytes in flight when the attempt had started. */
  long load;

  /** The bytes that had been answered by then. */
  long answeredBefore;

  boolean settled;

  /** Why the whole batch failed, or null if the destination took it. */
  public @Nullable DeliveryException failure;

  /** Why single entries did, by index. */
  @Nullable DeliveryException @Nullable [] entryFailures;

  PendingBatch(B batch, long addedAt) {
    this.batch = batch;
    this.addedAt = addedAt;
  }

  /** Returns why one entry failed, or null if it was delivered. */
  public @Nullable DeliveryException failureOf(int index) {
    return entryFailures == null ? failure : entryFailures[index];
  }

  /** Whether it was given up for want of time or of an operator, and not for good. */
  public boolean mayYetSucceed() {
    return failure != null
        && (passingProblem != null || failure.lossCause() == LossCause.SHUTDOWN_TIMED_OUT);
  }

  /** Whether it is a notice of loss, whose entry was never in the queue. */
  public boolean isNotice() {
    return batch.firstPosition() == NOTICE;
  }

  void settle(@Nullable DeliveryException reason) {
    failure = reason;
    attempt = null;
    settled = true;
  }
}
