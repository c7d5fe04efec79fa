package dev.sluice.internal.pipeline;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.transport.Outcome.Problem;
import dev.sluice.internal.transport.Transport;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The pipeline's single-threaded side. It has no thread or timer of its own: {@link #step} does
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

  private boolean closing;
  private long closeBy = Nanos.NEVER;

  Writer(
      PipelineSettings settings,
      Intake intake,
      Transport transport,
      LossReporter losses,
      LongSupplier clock) {
    this.intake = intake;
    this.flushes = new Flushes(intake.queue, intake.waitingRoom);
    this.sender = new Sender(settings, transport, intake.mailbox, clock, this);
    this.batcher = new Batcher(settings, intake.queue, sender);
    this.losses = losses;
  }

  Flushes flushes() {
    return flushes;
  }

  /** Follows {@link Intake#close}. Of several deadlines, the earliest holds. */
  void close(long now, long timeout) {
    closing = true;
    closeBy = Math.min(closeBy, now + timeout);
    sender.hurry(now);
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
    next = Math.min(next, batcher.send(now, closing || intake.waitingRoom.seats().entries() > 0));
    flushes.complete(Math.min(sender.oldestPosition(), intake.queue.head()));
    next = Math.min(next, losses.advance(now, !intake.isEmpty()));
    if (!closing) {
      return next;
    }
    if (intake.isEmpty() && intake.mailbox.tryClose()) {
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
          intake.ledger.countLost(failure.lossCause(), batch.entries.get(index).severity());
          noteFailure(batch.firstPosition + index, failure);
        });
    intake.ledger.countDelivered(batch.entries.size() - failures.size());
    for (int i = 0; i < batch.entries.size() && !intake.receipts.isEmpty(); i++) {
      intake.receipts.settle(batch.entries.get(i), failures.get(i));
    }
    losses.noteStored();
  }

  @Override
  public void onFailed(Batch batch, DeliveryException failure) {
    intake.queue.budget().release(batch.entries.size(), batch.bytes);
    if (failure.lossCause() == LossCause.REJECTED) {
      intake.waitingRoom.noteProgress();
    }
    batch.entries.forEach(entry -> intake.ledger.countLost(failure.lossCause(), entry.severity()));
    noteFailure(batch.firstPosition, failure);
    batch.entries.forEach(entry -> intake.receipts.settle(entry, failure));
  }

  @Override
  public void onRetry(Problem problem) {
    intake.ledger.countRetry();
    losses.noteRetry(problem);
  }

  private void noteFailure(long position, DeliveryException failure) {
    flushes.noteFailure(position, failure);
    losses.noteFailure(failure);
  }

  private void abandon() {
    intake.waitingRoom.dropAll();
    DeliveryException failure = sender.abandon();
    Batch rest = intake.queue.take(new Capacity(Capacity.MOST_ENTRIES, Capacity.MOST_BYTES));
    if (!rest.entries.isEmpty()) {
      onFailed(rest, failure);
    }
  }
}
