package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.HandOver;
import dev.sluice.internal.delivery.queue.Signal;
import dev.sluice.internal.delivery.queue.Signals;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/**
 * The subscribers of {@code flush}, and the failure that the next one is owed. A later flush never
 * ends before an earlier one, so each method looks only at those that it changes.
 */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // It has no stack trace, and subscribers get copies.
final class FlushQueue {
  private static final int MOST = 65_536;
  private static final DeliveryException TOO_MANY =
      new DeliveryException(
          LossCause.QUEUE_FULL, "Too many flushes wait already. The entries stay pending", null);

  private static final long UNKNOWN = Long.MAX_VALUE;

  private static final class Flush extends HandOver.Node {
    final Signal signal;

    /** If false it only waits, and leaves any failure for a flush that the user sees. */
    final boolean reports;

    /** It covers the waiting writes with a lower ticket. */
    long ticket = UNKNOWN;

    /** It covers the entries before this position, which is known once those writes are queued. */
    long end = UNKNOWN;

    @Nullable DeliveryException failure;

    /** The latest one before it that has no failure. */
    @Nullable Flush earlierUnfailed;

    Flush(Signal signal, boolean reports) {
      this.signal = signal;
      this.reports = reports;
    }
  }

  private final HandOver<Flush> arrivals = new HandOver<>();
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;
  private final Wakeup wakeup;
  private final Signals signals;

  /** Since the last sweep. */
  private final AtomicInteger cancellations = new AtomicInteger();

  /** In order of arrival. Writer thread only, like the fields below. */
  private List<Flush> pending = new ArrayList<>();

  // How many of those are answered, have their end, and have their ticket.
  private int answered;
  private int fixed;
  private int ticketed;

  private @Nullable Flush lastUnfailed;

  /**
   * Of the failures that no flush has signalled, the newest entry's. Only the writer changes it.
   */
  private volatile @Nullable DeliveryException unreported;

  private long unreportedPosition;

  FlushQueue(EntryQueue queue, WaitingRoom waitingRoom, Wakeup wakeup, Signals signals) {
    this.queue = queue;
    this.waitingRoom = waitingRoom;
    this.wakeup = wakeup;
    this.signals = signals;
  }

  /** Any thread may call this; the other methods are the writer's. */
  void subscribe(MonoSink<Void> sink, boolean reports) {
    Signal signal = new Signal(sink);
    sink.onCancel(
        () -> {
          signal.cancel();
          cancellations.incrementAndGet();
        });
    boolean full = arrivals.heldCount() >= MOST;
    if (!full
        && arrivals.tryAdd(
            new Flush(signal, reports), 0, Integer.MAX_VALUE, Long.MAX_VALUE, false)) {
      wakeup.wake();
      return;
    }
    DeliveryException failure = full ? TOO_MANY : unreported;
    if (failure == null || !reports) {
      sink.success();
    } else {
      sink.error(Signal.copyOf(failure));
    }
  }

  /** Must come before the waiting room and the queue collect, so that they have what it covers. */
  void collect() {
    if (2 * (answered + cancellations.get()) > pending.size()) {
      sweep();
    }
    arrivals.collect();
    for (Flush flush; (flush = arrivals.first()) != null; arrivals.removeThrough(flush)) {
      flush.failure = unreported;
      pending.add(flush);
      link(flush);
    }
  }

  /** Fixes the end of the flushes that wait for no write any more; true if there was one. */
  boolean fixEnds() {
    for (; ticketed < pending.size(); ticketed++) {
      pending.get(ticketed).ticket = waitingRoom.nextTicket();
    }
    int before = fixed;
    for (; fixed < ticketed && !waitingRoom.holdsTicketBelow(pending.get(fixed).ticket); fixed++) {
      pending.get(fixed).end = queue.head() + queue.size();
    }
    return fixed > before;
  }

  void noteFailure(long position, DeliveryException failure) {
    if (unreported == null || position > unreportedPosition) {
      unreported = failure;
      unreportedPosition = position;
    }
    for (Flush flush; (flush = lastUnfailed) != null && position < flush.end; ) {
      flush.failure = failure;
      lastUnfailed = flush.earlierUnfailed;
    }
  }

  /** Answers the flushes whose entries all lie before the position. */
  void complete(long settledBefore) {
    for (; answered < fixed && pending.get(answered).end <= settledBefore; answered++) {
      Flush flush = pending.get(answered);
      DeliveryException failure =
          flush.reports && !flush.signal.isCancelled() ? flush.failure : null;
      if (failure != null && unreportedPosition < flush.end) {
        unreported = null;
      }
      signals.add(flush.signal, failure);
      arrivals.release(1, 0);
    }
  }

  /** Takes no more flushes, if none is pending. */
  boolean trySeal() {
    return arrivals.trySeal();
  }

  private void link(Flush flush) {
    flush.earlierUnfailed = lastUnfailed;
    lastUnfailed = flush.failure == null ? flush : lastUnfailed;
  }

  /** Forgets those that are answered or cancelled. */
  private void sweep() {
    cancellations.set(0);
    List<Flush> kept =
        new ArrayList<>(
            pending.stream().skip(answered).filter(flush -> !flush.signal.isCancelled()).toList());
    arrivals.release(pending.size() - answered - kept.size(), 0);
    pending = kept;
    answered = 0;
    fixed = 0;
    ticketed = 0;
    lastUnfailed = null;
    for (int i = 0; i < kept.size(); i++) {
      fixed += kept.get(i).end == UNKNOWN ? 0 : 1;
      ticketed += kept.get(i).ticket == UNKNOWN ? 0 : 1;
      link(kept.get(i));
    }
  }
}
