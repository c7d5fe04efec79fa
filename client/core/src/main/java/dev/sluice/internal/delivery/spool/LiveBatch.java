package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.queue.Batch;

/** A batch that has left the queue and is still in memory. */
final class LiveBatch {
  final Batch batch;
  final SpoolRecord record;

  /** False once it is written, or has proved larger than the whole spool. */
  boolean toBeWritten = true;

  /** Whether the sender has it. If not, it waits. */
  boolean sent;

  final long takenAt;

  LiveBatch(Batch batch, long takenAt) {
    this.batch = batch;
    this.record = new SpoolRecord(batch.firstPosition(), batch.size(), new RetryState());
    this.takenAt = takenAt;
    record.inMemory = batch.size();
  }

  /** Returns how many of its entries lie before the position. */
  int countBefore(long position) {
    return (int) Math.max(0, Math.min(batch.size(), position - batch.firstPosition()));
  }
}
