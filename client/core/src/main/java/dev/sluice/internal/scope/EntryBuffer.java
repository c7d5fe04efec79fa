package dev.sluice.internal.scope;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.entry.Entry;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One unit of work's latest entries below the level, kept until it is known whether it failed.
 * Lock-free: whoever adds an entry or makes the decision drains afterwards, so none is left behind.
 */
public class EntryBuffer {
  /** All buffers together may take one part in this many of the queue's bytes. */
  private static final int SHARE = 4;

  enum Decision {
    OPEN,
    SEND,
    FORGET
  }

  /** The limit, if there is one, is asked when the entry is about to be sent. */
  private record Buffered(Entry entry, @Nullable BooleanSupplier limit) {}

  final DeliveryGroup deliveries;
  final AtomicReference<Decision> decision = new AtomicReference<>(Decision.OPEN);
  private final Severity lowest;
  private final int maxEntries;
  private final long maxBytesOfAll;
  private final Queue<Buffered> entries = new ConcurrentLinkedQueue<>();
  private final AtomicInteger count = new AtomicInteger();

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

  void add(Entry entry, @Nullable BooleanSupplier limit) {
    Buffered next = new Buffered(entry, limit);
    while (decision.get() == Decision.OPEN) {
      if (tryReserve(entry.weight())) {
        enqueue(next);
        return;
      } else if (!makeRoom()) {
        return;
      }
    }
    settle(next);
  }

  /** The first decision holds. */
  void decide(boolean send) {
    decision.compareAndSet(Decision.OPEN, send ? Decision.SEND : Decision.FORGET);
    drainIfDecided();
  }

  /** Returns false if there is none to be made. */
  @CanIgnoreReturnValue
  boolean makeRoom() {
    return takeOldest() != null;
  }

  void onForgotten() {}

  private void enqueue(Buffered next) {
    try {
      entries.add(next);
    } catch (Throwable fault) {
      deliveries.bufferedBytes().addAndGet(-next.entry.weight());
      throw fault;
    }
    if (count.incrementAndGet() > maxEntries) {
      makeRoom();
    }
    drainIfDecided();
  }

  private void drainIfDecided() {
    for (Buffered next; decision.get() != Decision.OPEN && (next = takeOldest()) != null; ) {
      settle(next);
    }
  }

  private void settle(Buffered next) {
    if (decision.get() == Decision.FORGET) {
      onForgotten();
    } else if (next.limit == null || next.limit.getAsBoolean()) {
      deliveries.offer(next.entry);
    }
  }

  private boolean tryReserve(int weight) {
    long limit = Math.min(maxBytesOfAll, deliveries.freeBytes()) - weight;
    return deliveries.bufferedBytes().getAndUpdate(taken -> taken <= limit ? taken + weight : taken)
        <= limit;
  }

  private @Nullable Buffered takeOldest() {
    Buffered oldest = entries.poll();
    if (oldest != null) {
      count.decrementAndGet();
      deliveries.bufferedBytes().addAndGet(-oldest.entry.weight());
    }
    return oldest;
  }
}
