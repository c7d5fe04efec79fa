package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.send.Batcher;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.LossReporter;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome.Problem;
import dev.sluice.internal.transport.Transport;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The delivery's single-threaded side. It has no thread or timer of its own: {@link #step} does
 * what is due and says when to come back, so tests can drive it in virtual time.
 */
final class Writer implements Sender.Listener {
  /** Returned by {@link #step} when the shutdown is over. */
  static final long STOPPED = -1;

  private static final long CLOSING_POLL = MILLISECONDS.toNanos(10);

  private final Intake intake;
  private final Flushes flushes;
  private final Sender sender;
  private final Batcher batcher;
  private final LossReporter losses;
  private final LossNotice notice;
  private final Consumer<Entry> fallback;

  /** Whether the process is about to end, so that nothing should wait for a batch to fill. */
  private boolean hurried;

  /** What to run once the losses are reported and their notice is sent. */
  private @Nullable Runnable afterReport;

  private boolean closing;
  private long closeBy = Nanos.NEVER;

  Writer(
      DeliverySettings settings,
      Intake intake,
      Transport transport,
      ClientResources resources,
      Diagnostics diagnostics,
      LongSupplier clock) {
    this.intake = intake;
    this.flushes = new Flushes(intake.queue, intake.waitingRoom);
    this.sender = new Sender(settings, transport, intake.mailbox, clock, this);
    this.batcher = new Batcher(settings, intake.queue, sender);
    this.notice = new LossNotice(transport, intake.mailbox, resources.sequence());
    this.losses =
        new LossReporter(
            settings.name(),
            intake.counters,
            notice,
            diagnostics,
            diagnostics::call,
            resources.onLoss());
    this.fallback = resources.fallback();
  }

  Flushes flushes() {
    return flushes;
  }

  /** Follows {@link Intake#close}. Of several deadlines, the earliest holds. */
  void close(long deadline) {
    closing = true;
    closeBy = Math.min(closeBy, deadline);
  }

  void hurry(long now, long timeLeft) {
    hurried = true;
    sender.hurry(now, timeLeft);
  }

  void reportLosses(Runnable then) {
    afterReport = then;
  }

  /** Returns the time at which to step again, unless woken before; or {@link #STOPPED}. */
  long step(long now) {
    intake.mailbox.runTasks();
    if (now >= closeBy) {
      abandon();
    }
    long next = intake.waitingRoom.advance(now);
    if (flushes.fixEnds()) {
      batcher.flush();
    }
    next = Math.min(next, sender.retry(now));
    next = Math.min(next, losses.advance(now, !intake.isEmpty()));
    // Before the batches, and alone: a sequential transport must never have two calls at once.
    if (sender.hasFreeCall()) {
      next = Math.min(next, notice.advance(now, intake.isEmpty(), hurried));
    }
    if (notice.isIdle() || !sender.isSequential()) {
      next = Math.min(next, batcher.send(now, hurried || intake.waitingRoom.seats().entries() > 0));
    }
    next = Math.min(next, sender.replaceSilentConnection(now));
    flushes.complete(Math.min(sender.oldestPosition(), intake.queue.head()));
    if (afterReport != null) {
      losses.finish();
      if (notice.isIdle()) {
        afterReport.run();
        afterReport = null;
      }
    }
    if (!closing) {
      return next;
    }
    if (intake.isEmpty() && (notice.isIdle() || now >= closeBy) && intake.mailbox.tryClose()) {
      losses.finish();
      return STOPPED;
    }
    return Math.min(Math.min(next, closeBy), now + CLOSING_POLL);
  }

  @Override
  public void onStored(Batch batch, Map<Integer, DeliveryException> failures) {
    intake.queue.budget().release(batch.entries.size(), batch.bytes);
    intake.waitingRoom.noteProgress();
    failures.forEach(
        (index, failure) -> {
          fail(batch.entries.get(index), failure);
          noteFailure(batch.firstPosition + index, failure);
        });
    intake.counters.countDelivered(batch.entries.size() - failures.size());
    for (int i = 0; i < batch.entries.size() && !intake.receipts.isEmpty(); i++) {
      intake.receipts.settle(batch.entries.get(i), failures.get(i));
    }
    losses.noteStored();
    notice.noteDestinationWorks(true);
  }

  @Override
  public void onFailed(Batch batch, DeliveryException failure) {
    intake.queue.budget().release(batch.entries.size(), batch.bytes);
    if (failure.lossCause() == LossCause.REJECTED) {
      intake.waitingRoom.noteProgress();
    }
    notice.noteDestinationWorks(false);
    batch.entries.forEach(entry -> fail(entry, failure));
    noteFailure(batch.firstPosition, failure);
    batch.entries.forEach(entry -> intake.receipts.settle(entry, failure));
  }

  @Override
  public void onRetry(Problem problem) {
    intake.counters.countRetry();
    losses.noteRetry(problem);
    notice.noteDestinationWorks(false);
  }

  @Override
  public void onAttempt(int entries, long nanos, boolean stored) {
    intake.counters.noteAttempt(entries, nanos, stored);
  }

  private void fail(Entry entry, DeliveryException failure) {
    fallback.accept(entry);
    intake.counters.countLost(failure.lossCause(), entry);
  }

  private void noteFailure(long position, DeliveryException failure) {
    flushes.noteFailure(position, failure);
    losses.noteFailure(failure);
  }

  private void abandon() {
    intake.waitingRoom.dropAll();
    DeliveryException failure = sender.abandon();
    Batch rest = intake.queue.take(new Capacity(Capacity.MOST_ENTRIES, Capacity.MOST_BYTES), false);
    if (!rest.entries.isEmpty()) {
      onFailed(rest, failure);
    }
  }
}
