package dev.sluice.internal.delivery.spool;

import dev.sluice.DeliveryException;
import dev.sluice.internal.delivery.queue.Signal;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import org.jspecify.annotations.Nullable;

/** What a delivery lends to its spool. Apart from the reports, nothing here needs memory. */
public interface SpoolHost {
  DeliveryCounters counters();

  /** Tells the operator something. */
  void report(String message);

  /** Any thread may call this one. */
  void wakeWriter();

  /** Answers the subscriber of a {@code deliver}: with a failure, or with null for success. */
  void answer(Signal receipt, @Nullable DeliveryException failure);

  /** Fails the flushes that cover the position. */
  void failFlushes(long position, DeliveryException failure);

  /** Gives the reason for the losses that were just counted. */
  void explainLoss(DeliveryException failure);

  /** Notes that a batch is settled, and how: with null if the destination took it. */
  void noteSettled(@Nullable DeliveryException failure);

  /** Notes that the queue has more room. */
  void noteProgress();

  void onRetry(String reason);
}
