package dev.sluice.internal.delivery.stats;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.LongSupplier;

/**
 * What became of one destination's entries. Counting needs no memory, and takes effect in one last
 * atomic step, so an {@code Error} leaves an entry either counted or not.
 */
public final class DeliveryCounters {
  /** Entries that callers could not hand over. Each counts as offered and as lost at once. */
  private final AtomicLongArray refused = new AtomicLongArray(LossCounts.KINDS);

  /** Entries that were lost after the hand-over. */
  private final AtomicLongArray lost = new AtomicLongArray(LossCounts.KINDS);

  public final AtomicLong delivered = new AtomicLong();
  final AtomicLong retries = new AtomicLong();

  /** Entries that an earlier run left in the spool. Each counts as offered. */
  public final AtomicLong recovered = new AtomicLong();

  /** The pending entries that are on disk. */
  public final AtomicLong spooled = new AtomicLong();

  // The first and last timestamp, in epoch milliseconds, of what was lost since the last drain.
  private final AtomicLong earliestLoss = new AtomicLong(Long.MAX_VALUE);
  private final AtomicLong latestLoss = new AtomicLong(Long.MIN_VALUE);

  /** The losses as they were at the last drain. Writer thread only. */
  private final long[] drained = new long[LossCounts.KINDS];

  /** It only grows, so the writer can go through it without an iterator. */
  public final List<AttemptListener> listeners = new CopyOnWriteArrayList<>();

  public void noteAttempt(int entries, long nanos, boolean stored) {
    for (int i = 0; i < listeners.size(); i++) {
      try {
        listeners.get(i).onAttempt(entries, nanos, stored);
      } catch (Throwable ignored) {
        // A faulty meter must not keep the batch from being settled.
      }
    }
  }

  public void countRefused(LossCause cause, Severity severity, long timestampMillis) {
    noteTime(timestampMillis);
    refused.incrementAndGet(LossCounts.kind(cause, severity));
  }

  public void countLost(LossCause cause, Entry entry) {
    long millis = entry.epochMilli();
    countLost(cause, entry.severity(), 1, millis, millis);
  }

  public void countLost(
      LossCause cause, Severity severity, long entries, long earliestMillis, long latestMillis) {
    noteTime(earliestMillis);
    noteTime(latestMillis);
    lost.addAndGet(LossCounts.kind(cause, severity), entries);
  }

  /** Reads what was handed over last, so that it includes every entry that is seen as settled. */
  public DeliveryStats snapshot(LongSupplier handedOver, long pendingBytes) {
    LossCounts losses = new LossCounts("");
    long refusedNow = 0;
    for (int i = 0; i < LossCounts.KINDS; i++) {
      long count = refused.get(i);
      refusedNow += count;
      losses.counts[i] = count + lost.get(i);
    }
    long deliveredNow = delivered.get();
    long recoveredNow = recovered.get();
    long offered = handedOver.getAsLong() + refusedNow + recoveredNow;
    long spooledNow = Math.min(spooled.get(), offered - deliveredNow - losses.count());
    return new DeliveryStats(
        offered, deliveredNow, losses, pendingBytes, retries.get(), 0, spooledNow, recoveredNow);
  }

  /** Adds to both what was lost since the last call; false if nothing. For the writer. */
  boolean drainInto(LossCounts one, LossCounts other, String reason) {
    boolean any = false;
    for (int i = 0; i < LossCounts.KINDS; i++) {
      long fresh = refused.get(i) + lost.get(i) - drained[i];
      drained[i] += fresh;
      one.counts[i] += fresh;
      other.counts[i] += fresh;
      any |= fresh > 0;
    }
    if (any) {
      long earliest = earliestLoss.getAndSet(Long.MAX_VALUE);
      long latest = latestLoss.getAndSet(Long.MIN_VALUE);
      if (earliest > latest) { // The last drain got this loss's time, but not yet its count.
        earliest = System.currentTimeMillis();
        latest = earliest;
      }
      one.cover(earliest, latest, reason);
      other.cover(earliest, latest, reason);
    }
    return any;
  }

  private void noteTime(long millis) {
    for (long seen; millis < (seen = earliestLoss.get()); ) {
      earliestLoss.compareAndSet(seen, millis);
    }
    for (long seen; millis > (seen = latestLoss.get()); ) {
      latestLoss.compareAndSet(seen, millis);
    }
  }
}
