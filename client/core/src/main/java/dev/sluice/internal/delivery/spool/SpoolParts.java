package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.transport.SpoolCodec;

/**
 * What a delivery lends to its spool.
 *
 * @param sender for the batches in memory
 */
public record SpoolParts(
    SpoolCodec codec,
    SpoolThreads threads,
    Intake intake,
    Sender<Batch> sender,
    Capacity callLimit,
    LossReporter losses,
    Diagnostics diagnostics) {
  /** Tells the operator something. */
  void report(String message) {
    diagnostics.report(message);
  }
}
