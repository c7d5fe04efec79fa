package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.segment.RecordHeader;
import org.jspecify.annotations.Nullable;

/** One batch's place on disk, known while some of its entries are in memory or are settled. */
final class SpoolRecord {
  /** The position of each entry that an earlier run left. It lies before those of this run. */
  static final long RECOVERED = -1;

  final long firstPosition;

  /** For each entry, whether it was delivered or given up. */
  final boolean[] settled;

  int unsettled;

  /** How many entries a sender has or is to get. At zero, the unsettled ones join the backlog. */
  int inMemory;

  // Both are null until it is written.
  @Nullable Segment segment;
  @Nullable RecordHeader header;

  /** That of the range that it was read from, or a new one. */
  RetryState retry;

  /** The call that has left some of its entries to the backlog. */
  @Nullable PendingBatch<?> failedCall;

  /** Links those that wait to go back to the backlog, or to be marked as settled. */
  @Nullable SpoolRecord next;

  SpoolRecord(long firstPosition, int entries, RetryState retry) {
    this.firstPosition = firstPosition;
    this.settled = new boolean[entries];
    this.unsettled = entries;
    this.retry = retry;
  }

  long positionOf(int index) {
    return firstPosition == RECOVERED ? RECOVERED : firstPosition + index;
  }

  boolean isOnDisk() {
    return segment != null && !segment.gone;
  }
}
