package dev.sluice.internal.delivery;

import dev.sluice.LossCause;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.Drops;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Mailbox;
import dev.sluice.internal.delivery.queue.Receipts;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.DeliveryStats;
import dev.sluice.internal.entry.Entry;
import java.util.function.LongSupplier;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** The callers' side of the delivery: every entry is queued, seated or dropped, without a lock. */
final class Intake {
  final Mailbox mailbox = new Mailbox();
  final DeliveryCounters counters = new DeliveryCounters();
  final Receipts receipts = new Receipts();
  final EntryQueue queue;
  final WaitingRoom waitingRoom;
  private final Drops drops = new Drops(counters, receipts);

  Intake(DeliverySettings settings, LongSupplier heldElsewhere, LongSupplier clock) {
    this.queue = new EntryQueue(settings, heldElsewhere, mailbox);
    this.waitingRoom = new WaitingRoom(settings, queue, mailbox, drops, clock);
  }

  void offer(Entry entry) {
    counters.countOffered();
    if (!queue.offer(entry, false)) {
      refuse(entry);
    }
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  Mono<Void> write(Entry entry) {
    counters.countOffered();
    if (queueAhead(entry, false) || !seatOrSettle(entry, false)) {
      return Mono.empty();
    }
    return Mono.create(sink -> sink.onCancel(waitingRoom.sit(entry, sink)));
  }

  /** The result must be subscribed at once, and only once. */
  Mono<Void> deliver(Entry entry) {
    return Mono.create(
        sink -> {
          long sequence = entry.sequence();
          counters.countOffered();
          receipts.expect(sequence, sink);
          Disposable seat =
              !queueAhead(entry, true) && seatOrSettle(entry, true)
                  ? waitingRoom.sit(entry, null)
                  : () -> {};
          sink.onCancel(
              () -> {
                receipts.forget(sequence);
                seat.dispose();
              });
        });
  }

  void close() {
    waitingRoom.seats().close();
    queue.budget().close();
  }

  /** After {@link #close}, once this is true it stays true. */
  boolean isEmpty() {
    return waitingRoom.seats().entries() == 0 && queue.budget().entries() == 0;
  }

  DeliveryStats stats() {
    return counters.snapshot(queue.budget().bytes() + waitingRoom.seats().bytes());
  }

  private boolean queueAhead(Entry entry, boolean awaited) {
    return !waitingRoom.hasPrecedenceOver(entry) && queue.offer(entry, awaited);
  }

  /** Returns true with a seat taken; else the entry has had a last try at the queue. */
  private boolean seatOrSettle(Entry entry, boolean awaited) {
    if (waitingRoom.tryTakeSeat(entry)) {
      return true;
    }
    if (!queue.offer(entry, awaited)) {
      refuse(entry);
    }
    return false;
  }

  private void refuse(Entry entry) {
    drops.drop(entry, waitingRoom.seats().isClosed() ? LossCause.CLOSED : LossCause.QUEUE_FULL);
  }
}
