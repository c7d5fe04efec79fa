package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Signal;
import dev.sluice.internal.delivery.queue.Signals;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import dev.sluice.internal.delivery.send.LossNotice;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.spool.Spool;
import dev.sluice.internal.delivery.spool.SpoolHost;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.SpoolCodec;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Tells all who care how batches have ended: counters, subscribers and reports. Writer thread only.
 */
final class Settlement implements Sender.Listener<Batch>, SpoolHost {
  final Sender<Batch> sender;
  final LossNotice notice;
  final LossReporter losses;
  final @Nullable Spool spool;
  private final Delivery.Parts parts;
  private final WaitingRoom waitingRoom;
  private final FlushQueue flushes;
  private final Signals signals;
  private final Consumer<Entry> fallback;

  Settlement(
      DeliverySettings settings,
      ClientResources resources,
      Delivery.Parts parts,
      WaitingRoom waitingRoom,
      FlushQueue flushes,
      Signals signals) {
    this.parts = parts;
    this.waitingRoom = waitingRoom;
    this.flushes = flushes;
    this.signals = signals;
    this.fallback = resources.fallback();
    this.sender =
        new Sender<>(
            parts.transport(),
            settings.maxCallsInFlight(),
            settings.maxRetryTime(),
            parts.counters(),
            resources.masker(),
            this);
    this.notice = new LossNotice(sender, resources.sequence());
    this.losses =
        new LossReporter(
            settings.name(),
            parts.counters(),
            parts.diagnostics(),
            resources.onLoss(),
            notice::add);
    SpoolCodec codec = parts.transport().spoolCodec();
    this.spool =
        codec == null
            ? null
            : new Spool(
                new Spool.Parts(
                    codec,
                    parts.spoolThreads().get(),
                    this,
                    parts.queue(),
                    settings.queue(),
                    settings.batch(),
                    sender,
                    settings.maxWait() == Nanos.NEVER));
  }

  @Override
  public void onSettled(PendingBatch<Batch> settled) {
    if (settled.isNotice()) {
      notice.onSettled(settled);
      return;
    }
    Batch batch = settled.batch();
    int delivered = 0;
    DeliveryException previous = null;
    for (int i = 0; i < batch.size(); i++) {
      DeliveryException failure = settled.failureOf(i);
      if (failure == null) {
        delivered++;
      } else if (spool != null && spool.keeps(settled, batch.firstPosition() + i)) {
        continue;
      } else {
        if (!failure.lossCause().isDrop()) {
          fallback.accept(batch.entries().get(i));
        }
        counters().countLost(failure.lossCause(), batch.entries().get(i));
        explainLoss(failure);
      }
      if (failure != null && !failure.equals(previous)) {
        failFlushes(batch.firstPosition() + i, failure);
      }
      previous = failure;
      Signal receipt = batch.receipts() == null ? null : batch.receipts()[i];
      if (receipt != null) {
        answer(receipt, failure);
      }
    }
    if (spool != null) {
      spool.onSettled(settled);
    }
    // Only now, so that the exit hook finds a failed entry here or in the fallback.
    parts.queue().release(batch);
    counters().countDelivered(delivered);
    noteSettled(settled.failure());
  }

  @Override
  public boolean mayRetry(PendingBatch<Batch> batch, boolean worthRetrying, long now) {
    return spool == null ? worthRetrying : spool.mayRetry(batch, worthRetrying, now);
  }

  @Override
  public void onRetry(String reason) {
    counters().countRetry();
    losses.noteRetry(reason);
    notice.noteDestinationWorks(false);
  }

  @Override
  public void noteSettled(@Nullable DeliveryException failure) {
    if (failure == null || failure.lossCause() == LossCause.REJECTED) {
      noteProgress();
    }
    if (failure == null) {
      losses.noteStored();
    }
    notice.noteDestinationWorks(failure == null);
  }

  @Override
  public void noteProgress() {
    waitingRoom.noteProgress();
  }

  @Override
  public void answer(Signal receipt, @Nullable DeliveryException failure) {
    signals.add(receipt, failure);
  }

  @Override
  public void failFlushes(long position, DeliveryException failure) {
    flushes.noteFailure(position, failure);
  }

  @Override
  public void explainLoss(DeliveryException failure) {
    losses.noteFailure(String.valueOf(failure.getMessage()));
  }

  @Override
  public DeliveryCounters counters() {
    return parts.counters();
  }

  @Override
  public void report(String message) {
    parts.diagnostics().report(message);
  }

  @Override
  public void wakeWriter() {
    parts.wakeup().wake();
  }
}
