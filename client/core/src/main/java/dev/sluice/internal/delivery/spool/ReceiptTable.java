package dev.sluice.internal.delivery.spool;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Signal;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The subscribers of {@code deliver} whose entries have left memory, by position. */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // It has no stack trace, and subscribers get copies.
final class ReceiptTable {
  private static final int MOST = 65_536;
  private static final DeliveryException TOO_MANY =
      new DeliveryException(
          LossCause.QUEUE_FULL,
          "Too many calls wait for an acknowledgement. The entry stays in the spool",
          null);

  private final NavigableMap<Long, Signal> waiting = new TreeMap<>();
  private final SpoolHost host;
  private int additionsSinceSweep;

  ReceiptTable(SpoolHost host) {
    this.host = host;
  }

  /** Empties the batch's own receipts as it goes, so it can be called again after an error. */
  void takeFrom(LiveBatch live) {
    Batch batch = live.batch;
    @Nullable Signal[] receipts = batch.receipts();
    for (int i = 0; receipts != null && i < batch.size(); i++) {
      Signal receipt = live.record.settled[i] ? null : receipts[i];
      if (receipt != null && hasRoom()) {
        waiting.put(batch.firstPosition() + i, receipt);
      } else if (receipt != null) {
        host.answer(receipt, TOO_MANY);
      }
      receipts[i] = null;
    }
  }

  /** It needs no memory. */
  void answer(Long position, @Nullable DeliveryException failure) {
    Signal receipt = waiting.remove(position);
    if (receipt != null) {
      host.answer(receipt, failure);
    }
  }

  void fail(long from, long to, DeliveryException failure) {
    for (Iterator<Signal> each = waiting.subMap(from, to).values().iterator();
        each.hasNext();
        each.remove()) {
      host.answer(each.next(), failure);
    }
  }

  private boolean hasRoom() {
    if (++additionsSinceSweep > waiting.size() / 2) {
      waiting.values().removeIf(Signal::isCancelled);
      additionsSinceSweep = 0;
    }
    return waiting.size() < MOST;
  }
}
