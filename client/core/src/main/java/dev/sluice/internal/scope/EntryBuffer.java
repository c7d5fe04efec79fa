package dev.sluice.internal.scope;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work's latest entries below the level, kept until it is known whether it failed.
 * Lock-free: whoever adds an entry or makes the decision drains afterwards, so none is left behind.
 */
public final class EntryBuffer {
  /** All buffers together may take one part in this many of the queue's bytes. */
  private static final int SHARE = 4;

  private enum Decision {
    OPEN,
    SEND,
    FORGET
  }

  private final DeliveryGroup deliveries;
  private final Severity lowest;
  private final int maxEntries;
  private final long maxBytesOfAll;
  private final Queue<Entry> entries = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();
  private final AtomicReference<Decision> decision = new AtomicReference<>(Decision.OPEN);

  public EntryBuffer(DeliveryGroup deliveries, long queueBytes, Severity lowest, int maxEntries) {
    this.deliveries = deliveries;
    this.lowest = lowest;
    this.maxEntries = maxEntries;
    this.maxBytesOfAll = queueBytes / SHARE;
  }

  /** Another client's entries are not taken: they would go to this one's destinations. */
  boolean takes(Severity severity, DeliveryGroup ofCaller) {
    return severity.isAtLeast(lowest)
        && ofCaller == deliveries
        && decision.get() != Decision.FORGET;
  }

  void add(Entry entry) {
    if (decision.get() == Decision.SEND) {
      deliveries.offer(entry);
      return;
    }
    while (!tryReserve(entry.weight())) {
      if (takeOldest() == null) {
        return;
      }
    }
    try {
      entries.add(entry);
    } catch (Throwable fault) {
      deliveries.bufferedBytes().addAndGet(-entry.weight());
      throw fault;
    }
    if (count.incrementAndGet() > maxEntries) {
      takeOldest();
    }
    drainIfDecided();
  }

  /** The first decision holds. */
  void decide(boolean send) {
    decision.compareAndSet(Decision.OPEN, send ? Decision.SEND : Decision.FORGET);
    drainIfDecided();
  }

  private void drainIfDecided() {
    Decision decided = decision.get();
    for (Entry entry; decided != Decision.OPEN && (entry = takeOldest()) != null; ) {
      if (decided == Decision.SEND) {
        deliveries.offer(entry);
      }
    }
  }

  private boolean tryReserve(int weight) {
    long limit = Math.min(maxBytesOfAll, deliveries.freeBytes()) - weight;
    return deliveries.bufferedBytes().getAndUpdate(taken -> taken <= limit ? taken + weight : taken)
        <= limit;
  }

  @CanIgnoreReturnValue
  private @Nullable Entry takeOldest() {
    Entry oldest = entries.poll();
    if (oldest != null) {
      count.decrementAndGet();
      deliveries.bufferedBytes().addAndGet(-oldest.weight());
    }
    return oldest;
  }
}
