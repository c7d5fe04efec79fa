package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.HandOver;
import dev.sluice.internal.delivery.queue.Signal;
import dev.sluice.internal.delivery.queue.Signals;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/** The subscribers of {@code flush}, and the failure that the next one is owed. */
final class Flushes {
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

  /** In order of arrival. Writer thread only. */
  private final List<Flush> pending = new ArrayList<>();

  /**
   * Of the failures that no flush has signalled, the newest entry's. Only the writer changes it.
   */
  private volatile @Nullable DeliveryException unreported;

  private long unreportedPosition;

  Flushes(EntryQueue queue, WaitingRoom waitingRoom, Wakeup wakeup, Signals signals) {
    this.queue = queue;
    this.waitingRoom = waitingRoom;
    this.wakeup = wakeup;
    this.signals = signals;
  }

  /** Any thread may call this; the other methods are the writer's. */
  void subscribe(MonoSink<Void> sink, boolean reports) {
    Signal signal = new Signal(sink);
    sink.onCancel(signal::cancel);
    if (arrivals.tryAdd(new Flush(signal, reports), 0, Integer.MAX_VALUE, Long.MAX_VALUE, false)) {
      wakeup.wake();
      return;
    }
    DeliveryException failure = unreported;
    if (failure == null || !reports) {
      sink.success();
    } else {
      sink.error(Signal.copyOf(failure));
    }
  }

  /** Must come before the waiting room and the queue collect, so that they have what it covers. */
  void collect() {
    arrivals.collect();
    for (Flush flush; (flush = arrivals.first()) != null; arrivals.removeThrough(flush)) {
      flush.failure = unreported;
      pending.add(flush);
    }
  }

  /** Fixes the end of the flushes that wait for no write any more; true if there was one. */
  boolean fixEnds() {
    boolean fixed = false;
    for (int i = 0; i < pending.size(); i++) {
      Flush flush = pending.get(i);
      flush.ticket = Math.min(flush.ticket, waitingRoom.nextTicket());
      if (flush.end == UNKNOWN && !waitingRoom.holdsTicketBelow(flush.ticket)) {
        flush.end = queue.head() + queue.size();
        fixed = true;
      }
    }
    return fixed;
  }

  void noteFailure(long position, DeliveryException failure) {
    if (unreported == null || position > unreportedPosition) {
      unreported = failure;
      unreportedPosition = position;
    }
    for (int i = 0; i < pending.size(); i++) {
      if (position < pending.get(i).end) {
        pending.get(i).failure = failure;
      }
    }
  }

  /** Answers the flushes whose entries all lie before the position, and forgets cancelled ones. */
  void complete(long settledBefore) {
    int kept = 0;
    for (int i = 0; i < pending.size(); i++) {
      Flush flush = pending.get(i);
      if (flush.signal.isCancelled()) {
        continue;
      }
      if (flush.end > settledBefore) {
        pending.set(kept++, flush);
        continue;
      }
      DeliveryException failure = flush.reports ? flush.failure : null;
      if (failure != null && unreportedPosition < flush.end) {
        unreported = null;
      }
      signals.add(flush.signal, failure);
    }
    arrivals.release(pending.size() - kept, 0);
    while (pending.size() > kept) {
      pending.remove(pending.size() - 1);
    }
  }

  /** Takes no more flushes, if none is pending. */
  boolean trySeal() {
    return arrivals.trySeal();
  }
}
