package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.QueueRedactor;
import dev.sluice.internal.delivery.queue.Signals;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.send.Batcher;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.Outbox;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.spool.Spool;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import org.jspecify.annotations.Nullable;

/**
 * A delivery's single-threaded side. It has no thread or timer of its own: {@link #step} does what
 * is due and says when to come back, so tests can drive it in virtual time.
 *
 * <p>Every part of a step allocates before it changes anything. So a step that runs out of memory
 * leaves a sound state, and the next one goes on from there.
 */
final class Writer {
  /** Returned by {@link #step} when the shutdown is over. */
  static final long STOPPED = -1;

  final Intake intake;
  final FlushQueue flushes;
  final @Nullable Spool spool;
  private final DeliverySettings settings;
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;

  private final Signals signals = new Signals();
  private final Sender<Batch> sender;
  private final Batcher batcher;
  private final LossNotice notice;
  private final LossReporter losses;
  private final Diagnostics diagnostics;

  // Other threads set the rest, and wake the writer.

  /** How much time the process had when it began to end, after which no batch waits to fill. */
  volatile long hurryTime = Nanos.NEVER;

  volatile boolean hurried;

  /** Set after the intake is closed. */
  volatile long closeBy = Long.MAX_VALUE;

  /** What to run once the losses are reported and their notice is sent. */
  volatile @Nullable Runnable afterReport;

  Writer(DeliverySettings settings, ClientResources resources, Delivery.Parts parts) {
    this.settings = settings;
    this.queue = parts.queue();

    this.diagnostics = parts.diagnostics();

    this.waitingRoom =
        new WaitingRoom(
            queue,
            settings.queue().bytes(),
            settings.maxWait(),
            parts.wakeup(),
            parts.counters(),
            signals);
    this.intake = new Intake(queue, waitingRoom, parts.counters());
    this.flushes = new FlushQueue(queue, waitingRoom, parts.wakeup(), signals);
    Settlement settlement =
        new Settlement(settings, resources, parts, waitingRoom, flushes, signals);
    this.sender = settlement.sender;
    this.notice = settlement.notice;
    this.losses = settlement.losses;
    this.spool = settlement.spool;
    this.batcher =
        new Batcher(
            queue,
            new QueueRedactor(queue, parts.redaction(), parts.wakeup()),
            spool == null ? Outbox.of(sender, settings.batch()) : spool,
            settings.flushInterval());
  }

  /** Returns the time at which to step again, unless woken before; or {@link #STOPPED}. */
  long step(long now) {
    long deadline = closeBy;
    boolean eager = hurried;
    if (eager) {
      hurry(now);
    }
    flushes.collect();
    sender.poll(now);
    if (spool != null) {
      spool.poll(now);
    }
    boolean sending = now < deadline;
    boolean abandoning = !sending && !isSpooling(deadline, now);
    if (abandoning) {
      abandon(now);
    }
    long next = Math.min(now + Wakeup.LONGEST_SLEEP, waitingRoom.advance(now));
    batcher.collect(now);
    if (flushes.fixEnds()) {
      batcher.flush();
    }
    flushes.complete(Math.min(Math.min(sender.oldestPosition(), spooledPosition()), queue.head()));
    try {
      signals.send();
    } catch (OutOfMemoryError noThread) {
      // Sending must go on. The signals get another try below.
    }
    losses.collect();
    if (!abandoning) {
      next = Math.min(next, send(deadline, eager, now));
    }
    next = Math.min(next, losses.advance(now));
    Runnable requested = afterReport;
    if (requested != null && notice.isIdle()) {
      losses.reportNow();
      diagnostics.then(requested);
      afterReport = null;
    }
    signals.send();
    // In this order, since a waiting entry needs the queue, and a flush needs both.
    if (deadline != Long.MAX_VALUE
        && notice.isIdle()
        && spooledPosition() == Long.MAX_VALUE
        && waitingRoom.trySeal()
        && queue.trySeal()
        && flushes.trySeal()) {
      losses.reportNow();
      return STOPPED;
    }
    return Math.min(next, sending || abandoning ? deadline : deadline + Spool.CLOSING_TIME);
  }

  private void hurry(long now) {
    sender.hurry(now, hurryTime);
    if (spool != null) {
      spool.hurry(now, hurryTime);
    }
  }

  /** Moves entries on, and returns when to look again. After the deadline, they only go to disk. */
  private long send(long deadline, boolean eager, long now) {
    boolean sending = now < deadline;
    boolean cleared = intake.isEmpty() && spooledPosition() == Long.MAX_VALUE;
    long next = sending ? notice.advance(now, cleared, eager) : Nanos.NEVER;
    next = Math.min(next, batcher.advance(now, eager || !waitingRoom.isEmpty()));
    if (spool != null) {
      next = Math.min(next, spool.advance(batcher.dueBefore(), deadline, now));
    }
    if (sending) {
      next = Math.min(next, sender.start(now));
      next = Math.min(next, spool == null ? Nanos.NEVER : spool.replay(now));
    }
    return next;
  }

  /** Whether a shutdown that is past its deadline still puts entries on disk. */
  private boolean isSpooling(long deadline, long now) {
    queue.collect();
    return spool != null
        && now - deadline < Spool.CLOSING_TIME
        && spool.isWriting(!waitingRoom.isEmpty(), deadline, now);
  }

  /** Fails all that was taken, and then all that is in the queue. */
  private void abandon(long now) {
    waitingRoom.dropAll(now);
    queue.collect();
    DeliveryException failure = sender.shutdownFailure();
    if (spool != null) {
      spool.abandon(failure, now);
    }
    for (sender.abandon(failure); queue.size() > 0; sender.abandon(failure)) {
      queue.take(settings.batch(), false, batch -> sender.add(batch, now));
    }
  }

  private long spooledPosition() {
    return spool == null ? Long.MAX_VALUE : spool.oldestPosition();
  }
}
