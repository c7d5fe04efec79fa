package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.QueueRedactor;
import dev.sluice.internal.delivery.queue.Signal;
import dev.sluice.internal.delivery.queue.Signals;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.send.Batcher;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A delivery's single-threaded side. It has no thread or timer of its own: {@link #step} does what
 * is due and says when to come back, so tests can drive it in virtual time.
 *
 * <p>Every part of a step allocates before it changes anything. So a step that runs out of memory
 * leaves a sound state, and the next one goes on from there.
 */
final class Writer implements Sender.Listener {
  /** Returned by {@link #step} when the shutdown is over. */
  static final long STOPPED = -1;

  final Intake intake;
  final Flushes flushes;
  private final DeliverySettings settings;
  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;
  private final DeliveryCounters counters;
  private final Signals signals = new Signals();
  private final Sender sender;
  private final Batcher batcher;
  private final LossNotice notice;
  private final LossReporter losses;
  private final Diagnostics diagnostics;
  private final Consumer<Entry> fallback;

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
    this.counters = parts.counters();
    this.diagnostics = parts.diagnostics();
    this.fallback = resources.fallback();
    this.waitingRoom =
        new WaitingRoom(
            queue, settings.queue().bytes(), settings.maxWait(), parts.wakeup(), counters, signals);
    this.intake = new Intake(queue, waitingRoom, counters);
    this.flushes = new Flushes(queue, waitingRoom, parts.wakeup(), signals);
    this.sender =
        new Sender(
            parts.transport(),
            settings.maxCallsInFlight(),
            settings.maxRetryTime(),
            counters,
            resources.masker(),
            this);
    this.batcher =
        new Batcher(
            queue,
            new QueueRedactor(queue, parts.redaction(), parts.wakeup()),
            sender,
            settings.batch(),
            settings.flushInterval());
    this.notice = new LossNotice(sender, resources.sequence());
    this.losses =
        new LossReporter(settings.name(), counters, diagnostics, resources.onLoss(), notice::add);
  }

  /** Returns the time at which to step again, unless woken before; or {@link #STOPPED}. */
  long step(long now) {
    long deadline = closeBy;
    boolean eager = hurried;
    if (eager) {
      sender.hurry(now, hurryTime);
    }
    flushes.collect();
    sender.poll(now);
    if (now >= deadline) {
      waitingRoom.dropAll(now);
      queue.collect();
      sender.abandon(queue, settings.batch());
    }
    long next = Math.min(now + Wakeup.LONGEST_SLEEP, waitingRoom.advance(now));
    batcher.collect(now);
    if (flushes.fixEnds()) {
      batcher.flush();
    }
    flushes.complete(Math.min(sender.oldestPosition(), queue.head()));
    try {
      signals.send();
    } catch (OutOfMemoryError noThread) {
      // Sending must go on. The signals get another try below.
    }
    losses.collect();
    if (now < deadline) {
      next = Math.min(next, notice.advance(now, intake.isEmpty(), eager));
      next = Math.min(next, batcher.advance(now, eager || !waitingRoom.isEmpty()));
      next = Math.min(next, sender.start(now));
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
        && waitingRoom.trySeal()
        && queue.trySeal()
        && flushes.trySeal()) {
      losses.reportNow();
      return STOPPED;
    }
    return Math.min(next, deadline);
  }

  @Override
  public void onSettled(PendingBatch settled) {
    if (settled.isNotice()) {
      notice.onSettled(settled);
      return;
    }
    Batch batch = settled.batch();
    DeliveryException whole = settled.failure();

    int failed = 0;
    for (int i = 0; i < batch.entries().size(); i++) {
      DeliveryException failure = settled.failureOf(i);
      if (failure != null) {
        fallback.accept(batch.entries().get(i));
        counters.countLost(failure.lossCause(), batch.entries().get(i));
        failed++;
      }
      if (failure != null && (whole == null || i == 0)) {
        flushes.noteFailure(batch.firstPosition() + i, failure);
        losses.noteFailure(String.valueOf(failure.getMessage()));
      }
      Signal receipt = batch.receipts() == null ? null : batch.receipts()[i];
      if (receipt != null) {
        signals.add(receipt, failure);
      }
    }
    queue.release(
        batch); // Only now, so that the exit hook finds a failed entry here or in the fallback.
    counters.countDelivered(batch.entries().size() - failed);
    if (whole == null || whole.lossCause() == LossCause.REJECTED) {
      waitingRoom.noteProgress();
    }
    if (whole == null) {
      losses.noteStored();
    }
    notice.noteDestinationWorks(whole == null);
  }

  @Override
  public void onRetry(String reason) {
    counters.countRetry();
    losses.noteRetry(reason);
    notice.noteDestinationWorks(false);
  }
}
