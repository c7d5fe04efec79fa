package dev.sluice.internal.delivery.queue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.DeliveryStats;
import dev.sluice.internal.entry.Entry;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * The callers' side of a delivery: an entry is queued, starts to wait, or is counted as lost, in
 * one step and without a lock. An {@code Error} before that step costs the entry, and nothing else.
 */
public final class Intake {
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;
  private final DeliveryCounters counters;

  /** A caller that has just missed it may still hand over, until the writer seals both. */
  private volatile boolean closed;

  public Intake(EntryQueue queue, WaitingRoom waitingRoom, DeliveryCounters counters) {
    this.queue = queue;
    this.waitingRoom = waitingRoom;
    this.counters = counters;
  }

  public void offer(Entry entry) {
    try {
      queueOrRefuse(entry, null);
    } catch (Throwable fault) {
      countFault(entry.severity());
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  public Mono<Void> write(Entry entry) {
    Mono<Void> queued = Mono.empty();
    try {
      if (queueAhead(entry, null)) {
        return queued;
      }
      if (waitingRoom.mayWait(entry)) {
        return Mono.create(sink -> waitForRoom(entry, sink, false));
      }
      queueOrRefuse(entry, null);
    } catch (Throwable fault) {
      countFault(entry.severity());
    }
    return queued;
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> deliver(Entry entry) {
    try {
      return Mono.create(sink -> waitForRoom(entry, sink, true));
    } catch (Throwable fault) {
      countFault(entry.severity());
      return Drops.fault();
    }
  }

  /** Counts an entry that was lost to an {@code Error} or to a fault of ours. */
  public void countFault(Severity severity) {
    counters.countRefused(LossCause.INTERNAL_ERROR, severity, System.currentTimeMillis());
  }

  public void close() {
    closed = true;
  }

  public boolean isClosed() {
    return closed;
  }

  public boolean isEmpty() {
    return waitingRoom.isEmpty() && queue.isEmpty();
  }

  public DeliveryStats stats() {
    return counters.snapshot(
        () -> queue.offered() + waitingRoom.offered(), queue.heldBytes() + waitingRoom.heldBytes());
  }

  private void waitForRoom(Entry entry, MonoSink<Void> sink, boolean awaitsReceipt) {
    LossCause loss;
    try {
      Signal signal = new Signal(sink);
      Signal receipt = awaitsReceipt ? signal : null;
      sink.onCancel(() -> waitingRoom.cancel(signal));
      if ((awaitsReceipt && queueAhead(entry, receipt))
          || (!closed
              && waitingRoom.mayWait(entry)
              && waitingRoom.tryEnter(entry, signal, awaitsReceipt))) {
        return;
      }
      loss = queueOrRefuse(entry, receipt);
    } catch (Throwable fault) {
      countFault(entry.severity());
      loss = LossCause.INTERNAL_ERROR;
    }
    if (!awaitsReceipt) {
      sink.success();
    } else if (loss != null) {
      sink.error(Signal.copyOf(Drops.errorFor(loss)));
    }
  }

  private boolean queueAhead(Entry entry, @Nullable Signal receipt) {
    return !closed && !waitingRoom.hasPrecedence() && queue.offer(entry, receipt, true);
  }

  /** Returns null if the entry is queued. */
  @CanIgnoreReturnValue
  private @Nullable LossCause queueOrRefuse(Entry entry, @Nullable Signal receipt) {
    if (!closed && queue.offer(entry, receipt, true)) {
      return null;
    }
    LossCause cause = closed ? LossCause.CLOSED : LossCause.QUEUE_FULL;
    counters.countRefused(cause, entry.severity(), entry.epochMilli());
    return cause;
  }
}
