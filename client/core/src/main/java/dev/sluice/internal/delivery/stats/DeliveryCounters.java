package dev.sluice.internal.delivery.stats;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/** The counts. Any thread may write and read them. */
public final class DeliveryCounters {

  private final AtomicLong offered = new AtomicLong();
  private final AtomicLong delivered = new AtomicLong();
  private final AtomicLong retries = new AtomicLong();

  /** One cell for each cause and severity, so that the totals by either always agree. */
  private final AtomicLongArray lost = new AtomicLongArray(Cells.COUNT);

  /** The first and last timestamp, in epoch milliseconds, of what was lost since the last take. */
  private final AtomicLong earliestLoss = new AtomicLong(Long.MAX_VALUE);

  private final AtomicLong latestLoss = new AtomicLong(Long.MIN_VALUE);

  /** Raised after a loss is counted, and lowered before the counts are read. */
  private final AtomicBoolean lossUntaken = new AtomicBoolean();

  /** The cells as they were at the last take. Writer thread only. */
  private final long[] taken = new long[Cells.COUNT];

  private final List<AttemptListener> listeners = new CopyOnWriteArrayList<>();

  public void listen(AttemptListener listener) {
    listeners.add(listener);
  }

  public void noteAttempt(int entries, long nanos, boolean stored) {
    for (AttemptListener listener : listeners) {
      try {
        listener.onAttempt(entries, nanos, stored);
      } catch (RuntimeException ignored) {
        // A faulty meter must not keep the batch from being settled.
      }
    }
  }

  public void countOffered() {
    offered.incrementAndGet();
  }

  public void countDelivered(int entries) {
    delivered.addAndGet(entries);
  }

  public void countLost(LossCause cause, Entry entry) {
    countLost(cause, entry.severity(), entry.timestamp());
  }

  public void countLost(LossCause cause, Severity severity, Instant timestamp) {
    earliestLoss.accumulateAndGet(timestamp.toEpochMilli(), Math::min);
    latestLoss.accumulateAndGet(timestamp.toEpochMilli(), Math::max);
    lost.incrementAndGet(Cells.of(cause, severity));
    lossUntaken.set(true);
  }

  /** Returns what was lost since the last call, if anything. For the writer only. */
  public @Nullable Losses takeLosses(String reason) {
    if (!lossUntaken.getAndSet(false)) {
      return null;
    }
    long[] cells = new long[Cells.COUNT];
    for (int i = 0; i < Cells.COUNT; i++) {
      cells[i] = lost.get(i) - taken[i];
      taken[i] += cells[i];
    }
    long earliest = earliestLoss.getAndSet(Long.MAX_VALUE);
    long latest = latestLoss.getAndSet(Long.MIN_VALUE);
    if (earliest > latest) { // The last take got this loss's time, but not yet its count.
      earliest = System.currentTimeMillis();
      latest = earliest;
    }
    Losses losses =
        new Losses(cells, Instant.ofEpochMilli(earliest), Instant.ofEpochMilli(latest), reason);
    return losses.count() == 0 ? null : losses;
  }

  public void countRetry() {
    retries.incrementAndGet();
  }

  /** Reads {@code offered} last, so that it includes every entry that is seen as settled. */
  public DeliveryStats snapshot(long pendingBytes) {
    long[] cells = new long[Cells.COUNT];
    Arrays.setAll(cells, lost::get);
    long deliveredNow = delivered.get();
    return new DeliveryStats(offered.get(), deliveredNow, cells, pendingBytes, retries.get(), 0);
  }
}
