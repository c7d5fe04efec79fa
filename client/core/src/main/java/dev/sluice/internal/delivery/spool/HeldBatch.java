package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.queue.Batch;

/** A batch that has left the queue and still counts against its bounds. */
final class HeldBatch {
  final Batch batch;
  final SpoolRecord record;

  /** False once it is written, or has proved larger than the whole spool. */
  boolean toBeWritten = true;

  /** Whether the sender has it. If not, it waits. */
  boolean sent;

  final long takenAt;

  HeldBatch(Batch batch, long takenAt) {
    this.batch = batch;
    this.record = new SpoolRecord(batch.firstPosition(), batch.size());
    this.takenAt = takenAt;
  }

  /** Returns how many of its entries lie in the range of positions. */
  int overlap(long from, long to) {
    return (int)
        Math.max(0, Math.min(to, batch.endPosition()) - Math.max(from, batch.firstPosition()));
  }
}
