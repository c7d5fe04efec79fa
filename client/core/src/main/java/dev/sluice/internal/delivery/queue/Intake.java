package dev.sluice.internal.delivery.queue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.DeliveryStats;
import dev.sluice.internal.entry.Entry;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/**
 * The callers' side of a delivery: an entry is queued, starts to wait, or is counted as lost, in
 * one step and without a lock. An {@code Error} before that step costs the entry, and nothing else.
 */
public final class Intake {
  // What the callers share with the writer.
  public final Wakeup wakeup = new Wakeup();
  public final DeliveryCounters counters = new DeliveryCounters();
  public final SubscriberTable subscribers = new SubscriberTable();
  public final EntryQueue queue;
  public final WaitingRoom waitingRoom;

  private final Predicate<Entry> takes;

  /** A caller that has just missed it may still hand over, until the writer seals both. */
  private volatile boolean closed;

  public Intake(DeliverySettings settings, AtomicLong bufferedBytes) {
    this.takes = settings.takes();
    this.queue = new EntryQueue(settings, bufferedBytes, wakeup, subscribers);
    this.waitingRoom = new WaitingRoom(queue, settings.maxWait(), counters);
  }

  public void offer(Entry entry) {
    try {
      if (takes.test(entry)) {
        queueOrRefuse(entry, null);
      }
    } catch (Throwable fault) {
      countFault(entry.severity());
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  public Mono<Void> write(Entry entry) {
    Mono<Void> queued = Mono.empty();
    try {
      if (!takes.test(entry) || queueAhead(entry, null)) {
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
      return takes.test(entry) ? Mono.create(sink -> waitForRoom(entry, sink, true)) : Mono.empty();
    } catch (Throwable fault) {
      countFault(entry.severity());
      return DropErrors.fault();
    }
  }

  /**
   * Sends what was offered so far, and completes when that is settled.
   *
   * @param reports whether it errors on a failure, which a later flush then does not repeat
   */
  public Mono<Void> flush(boolean reports) {
    return Mono.create(
        sink -> {
          subscribers.addFlush(sink, reports, waitingRoom.arrivals.offered());
          wakeup.wake();
        });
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
    return waitingRoom.isEmpty() && queue.nodes.pendingCount() == 0;
  }

  /** Takes no more entries or flushes, if none is pending. For the writer. */
  public boolean trySeal() {
    // In this order, since a waiting entry needs the queue, and a flush needs both.
    return waitingRoom.arrivals.trySeal()
        && queue.nodes.trySeal()
        && subscribers.arrivals.trySeal();
  }

  public DeliveryStats stats() {
    return counters.snapshot(
        () -> queue.nodes.offered() + waitingRoom.arrivals.offered(),
        queue.pendingBytes() + waitingRoom.arrivals.pendingBytes());
  }

  private void waitForRoom(Entry entry, MonoSink<Void> sink, boolean awaitsAck) {
    DeliveryException loss;
    try {
      WaitingRoom.Waiter waiter = new WaitingRoom.Waiter(sink, awaitsAck);
      WaitingSubscriber subscriber = awaitsAck ? waiter : null;
      sink.onCancel(() -> waitingRoom.cancel(waiter));
      if ((awaitsAck && queueAhead(entry, subscriber))
          || (!closed && waitingRoom.mayWait(entry) && waitingRoom.tryEnter(entry, waiter))) {
        return;
      }
      loss = queueOrRefuse(entry, subscriber);
    } catch (Throwable fault) {
      countFault(entry.severity());
      loss = DropErrors.UNCAPTURED;
    }
    if (!awaitsAck) {
      sink.success();
    } else if (loss != null) {
      sink.error(WaitingSubscriber.copyOf(loss));
    }
  }

  private boolean queueAhead(Entry entry, @Nullable WaitingSubscriber subscriber) {
    return !closed && !waitingRoom.hasPrecedence() && queue.offer(entry, subscriber, true);
  }

  /** Returns null if the entry is queued. */
  @CanIgnoreReturnValue
  private @Nullable DeliveryException queueOrRefuse(
      Entry entry, @Nullable WaitingSubscriber subscriber) {
    if (!closed && queue.offer(entry, subscriber, true)) {
      return null;
    }
    DeliveryException loss = closed ? DropErrors.CLOSED : DropErrors.QUEUE_FULL;
    counters.countRefused(loss.lossCause(), entry.severity(), entry.epochMilli());
    return loss;
  }
}
