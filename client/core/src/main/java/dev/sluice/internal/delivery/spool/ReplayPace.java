package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.send.Backoff;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;

/** Says when the replay may go on: it keeps to its share of the quota, and backs off as a whole. */
final class ReplayPace {
  // Failures come as often as those of this many calls that each back off by themselves.
  private static final int CALLS = 16;
  private static final int THROTTLED_CALLS = 2;

  private static final long SECOND = SECONDS.toNanos(1);

  private final long bytesPerSecond;
  private final Capacity queue;
  private final Sender<?> sender;
  private long pacedUntil;

  /**
   * Entries of this run that the queue could have held, or that only outran a working destination.
   * They are as live, and are not paced.
   */
  private long credit;

  private long pausedUntil;
  private long failedAt;
  private int failuresInARow;
  private int newFailures;
  private boolean throttled;

  ReplayPace(SpoolParts parts, Sender<?> sender) {
    this.sender = sender;
    this.bytesPerSecond = parts.codec().settings().replayBytesPerSecond();
    this.queue = parts.intake().queue.whole;
  }

  boolean hasCredit() {
    return credit > 0;
  }

  /** Returns the end of the backoff that holds for all of the backlog. */
  long pausedUntil() {
    return Math.min(pausedUntil, failedAt + sender.longestBackoff());
  }

  long dueAt(RecordRange range) {
    long afterFailures =
        Math.min(range.retry.dueAt, range.retry.failedAt + sender.longestBackoff());
    return Math.max(afterFailures, hasCredit() && !range.isRecovered() ? 0 : pacedUntil);
  }

  /** Notes that the batch has moved from memory to the backlog. */
  void noteSpilled(Batch batch, boolean answering) {
    long fitting = Math.min(queue.entries(), queue.bytes() * batch.size() / batch.bytes());
    credit += answering ? batch.size() : Math.max(0, Math.min(batch.size(), fitting - credit));
  }

  void noteRead(Chunk chunk, long now) {
    if (!hasCredit() || chunk.firstPosition() == SpoolRecord.RECOVERED) {
      pacedUntil = now + chunk.bytes() * SECOND / bytesPerSecond;
    }
  }

  void noteSettled(PendingBatch<Chunk> call) {
    if (call.mayYetSucceed()) {
      newFailures++;
      throttled = call.throttled;
    } else {
      boolean recovered = call.batch.firstPosition() == SpoolRecord.RECOVERED;
      credit = Math.max(0, credit - (recovered ? 0 : call.batch.size()));
      resume();
    }
  }

  /** Backs off for the calls that have just failed. */
  void poll(long now) {
    int calls = throttled ? THROTTLED_CALLS : CALLS;
    for (; newFailures > 0; newFailures--, failuresInARow++) {
      long wait = Backoff.after(1 + failuresInARow / calls, throttled) / calls;
      pausedUntil = Math.max(pausedUntil, now) + wait;
      failedAt = now;
    }
  }

  void resume() {
    failuresInARow = 0;
    pausedUntil = 0;
  }
}
