package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Task;
import java.util.concurrent.Executor;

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
    LossReporter reporter) {
  private static final long LARGEST_SEGMENT = 8 << 20;

  /** A full spool drops one segment, so none is more than this part of it. */
  private static final int LEAST_SEGMENTS = 16;

  long segmentBytes() {
    return Math.min(LARGEST_SEGMENT, codec.settings().maxBytes() / LEAST_SEGMENTS);
  }

  /** Tells the operator something. */
  void report(String message) {
    reporter.diagnostics.report(message);
  }

  void start(Task task, Executor thread, Task.Work work) {
    task.start(thread, intake.wakeup::wake, work);
  }
}
