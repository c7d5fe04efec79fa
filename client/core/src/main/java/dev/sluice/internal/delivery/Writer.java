package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.QueueRedactor;
import dev.sluice.internal.delivery.queue.SubscriberTable;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.send.Batcher;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.spool.Spool;
import dev.sluice.internal.delivery.spool.SpoolParts;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Transport;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A delivery's single-threaded side: it moves entries from the queue to the sender or the spool,
 * and settles them. It has no thread or timer of its own: {@link #step} does what is due and says
 * when to come back, so tests can drive it in virtual time.
 *
 * <p>Every part of a step allocates before it changes anything. So a step that runs out of memory
 * leaves a sound state, and the next one goes on from there.
 */
final class Writer implements Sender.Listener<Batch> {
  /** Returned by {@link #step} when the shutdown is over. */
  static final long STOPPED = -1;

  final @Nullable Spool spool;
  private final Capacity callLimit;
  private final Intake intake;
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;
  private final SubscriberTable subscribers;
  private final Consumer<Entry> fallback;
  private final Diagnostics diagnostics;
  private final LossReporter losses;
  private final Sender<Batch> sender;
  private final LossNotice notice;
  private final Batcher batcher;

  // Other threads set the rest, and wake the writer.
  /** How much time the process had when it began to end, after which no batch waits to fill. */
  volatile long hurryTime = Long.MAX_VALUE;

  /** Set after the intake is closed. */
  volatile long closeBy = Long.MAX_VALUE;

  /** What to run once the losses are reported and their notice is sent. */
  volatile @Nullable Runnable afterReport;

  Writer(
      DeliverySettings settings,
      ClientResources resources,
      Intake intake,
      Transport transport,
      Consumer<Entry> fallback,
      Diagnostics diagnostics,
      Executor redaction,
      SpoolThreads spoolThreads) {
    this.callLimit = settings.batch();
    this.intake = intake;
    this.queue = intake.queue;
    this.waitingRoom = intake.waitingRoom;
    this.subscribers = intake.subscribers;
    this.fallback = fallback;
    this.diagnostics = diagnostics;
    this.losses =
        new LossReporter(settings.name(), intake.counters, diagnostics, resources.onLoss());
    this.sender =
        new Sender<>(
            transport,
            settings.maxCallsInFlight(),
            settings.maxRetryTime(),
            intake.counters,
            losses,
            resources.masker(),
            this);
    this.notice = new LossNotice(sender, losses, resources.sequence());
    SpoolCodec codec = transport.spoolCodec();
    this.spool =
        codec == null
            ? null
            : new Spool(
                new SpoolParts(
                    codec, spoolThreads, intake, sender, callLimit, losses, diagnostics));
    QueueRedactor redactor = new QueueRedactor(queue, redaction, intake.wakeup);
    this.batcher =
        new Batcher(
            queue, redactor, spool == null ? sender : spool, callLimit, settings.flushInterval());
  }

  /** Returns the time at which to step again, unless woken before; or {@link #STOPPED}. */
  long step(long now) {
    long deadline = closeBy;
    boolean eager = hurryTime != Long.MAX_VALUE;
    if (eager) {
      hurry(now);
    }
    subscribers.collectFlushes();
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
    if (subscribers.fixEnds(waitingRoom.oldestTicket(), queue.end())) {
      batcher.flush();
    }
    subscribers.completeFlushes(
        Math.min(Math.min(sender.oldestPosition(), spooledPosition()), queue.head()));
    try {
      subscribers.sendAnswers();
    } catch (OutOfMemoryError noThread) {
      // Sending must go on. The answers get another try below.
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
    subscribers.sendAnswers();

    if (deadline != Long.MAX_VALUE
        && notice.isIdle()
        && spooledPosition() == Long.MAX_VALUE
        && intake.trySeal()) {
      losses.reportNow();
      return STOPPED;
    }
    return Math.min(next, sending || abandoning ? deadline : deadline + Spool.CLOSING_TIME);
  }

  @Override
  public void onSettled(PendingBatch<Batch> settled) {
    if (settled.isNotice()) {
      notice.onSettled(settled);
      return;
    }
    Batch batch = settled.batch();
    int delivered = 0;
    for (int i = 0; i < batch.size(); i++) {
      DeliveryException failure = settled.failureOf(i);
      long position = batch.firstPosition() + i;
      if (failure == null) {
        delivered++;
      } else if (spool == null || !spool.keeps(settled, position)) {
        fallback.accept(batch.entries().get(i));
        intake.counters.countLost(failure.lossCause(), batch.entries().get(i));
        losses.explain(failure);
        subscribers.settle(position, position + 1, failure);
      }
    }
    if (delivered > 0) {
      subscribers.settle(batch.firstPosition(), batch.endPosition(), null);
    }
    if (spool != null) {
      spool.onSettled(settled);
    }
    // Only now, so that the exit hook finds a failed entry here or in the fallback.
    queue.release(batch);
    intake.counters.countDelivered(delivered);
    waitingRoom.noteProgress(settled.failure());
    losses.noteSettled(settled.failure());
  }

  @Override
  public boolean mayRetry(PendingBatch<Batch> batch, boolean worthRetrying, long now) {
    return spool == null ? worthRetrying : spool.mayRetry(batch, worthRetrying, now);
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
      queue.take(callLimit, false, batch -> sender.add(batch, now));
    }
  }

  private long spooledPosition() {
    return spool == null ? Long.MAX_VALUE : spool.oldestPosition();
  }
}
