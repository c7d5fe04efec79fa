package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.EntryQueue;

/**
 * Decides when the queued entries leave: by size, time, severity or request. Writer thread only.
 */
public final class Batcher {
  /** The first severe entry leaves at once; a burst after it shares one call per such span. */
  public static final long SEVERE_FLUSH_SPACING = MILLISECONDS.toNanos(25);

  /** How soon to look again for an entry that has its share of the budget but is not yet queued. */
  private static final long STRAGGLER_DELAY = MILLISECONDS.toNanos(1);

  private static final Capacity NO_WAKING = new Capacity(Integer.MAX_VALUE, Long.MAX_VALUE);

  private final EntryQueue queue;
  private final Sender sender;
  private final Capacity batchLimit;
  private final long flushInterval;

  /** Entries before this position leave as soon as a call is free. */
  private long dueBefore;

  private long intervalEndsAt = Nanos.NEVER;
  private long nextSevereFlushAt;

  public Batcher(DeliverySettings settings, EntryQueue queue, Sender sender) {
    this.queue = queue;
    this.sender = sender;
    this.batchLimit = settings.batch();
    this.flushInterval = settings.flushInterval();
  }

  /** Makes everything queued so far due. */
  public void flush() {
    dueBefore = queue.tail();
    intervalEndsAt = Nanos.NEVER;
  }

  /**
   * Sends what is due, and returns when to look again.
   *
   * @param eager whether to send without waiting for a batch to fill
   */
  public long send(long now, boolean eager) {
    noteFlushes(now);
    while (sender.hasFreeCall() && isDue(eager)) {
      Batch batch = queue.take(batchLimit, true);
      if (batch.entries.isEmpty()) {
        queue.wakeWriterAt(NO_WAKING);
        return now + STRAGGLER_DELAY;
      }
      sender.send(batch, now);
    }
    if (unsentEntries() == 0) {
      intervalEndsAt = Nanos.NEVER;
    } else if (intervalEndsAt == Nanos.NEVER) {
      intervalEndsAt = now + flushInterval;
    }
    queue.wakeWriterAt(nextWork());
    return Math.min(intervalEndsAt, queue.severeQueued.get() ? nextSevereFlushAt : Nanos.NEVER);
  }

  private void noteFlushes(long now) {
    boolean severe = now >= nextSevereFlushAt && queue.severeQueued.getAndSet(false);
    if (severe) {
      nextSevereFlushAt = now + SEVERE_FLUSH_SPACING;
    }
    boolean awaited = queue.awaitedQueued.getAndSet(false);
    if (severe || awaited || now >= intervalEndsAt) {
      flush();
    }
  }

  private boolean isDue(boolean eager) {
    int unsent = unsentEntries();
    return queue.head() < dueBefore
        || (eager && unsent > 0)
        || unsent >= batchLimit.entries()
        || queue.budget().bytes() - sender.heldBytes() >= batchLimit.bytes();
  }

  /** The next entry starts the interval; after that, only a full batch is news. */
  private Capacity nextWork() {
    if (intervalEndsAt == Nanos.NEVER) {
      return new Capacity(sender.heldEntries() + 1, Long.MAX_VALUE);
    }
    return sender.hasFreeCall()
        ? new Capacity(
            sender.heldEntries() + batchLimit.entries(), sender.heldBytes() + batchLimit.bytes())
        : NO_WAKING;
  }

  private int unsentEntries() {
    return queue.budget().entries() - sender.heldEntries();
  }
}
