package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.segment.Frame;
import org.jspecify.annotations.Nullable;

/** One batch's place on disk, known for as long as some of its entries are in memory. */
final class SpoolRecord {
  /** The position of each entry that an earlier run left. It lies before those of this run. */
  static final long RECOVERED = -1;

  final long firstPosition;
  int unsettled;

  // Both are null until it is written.
  @Nullable Segment segment;
  @Nullable Frame frame;

  /** Links those that wait to be marked as settled. */
  @Nullable SpoolRecord nextSettled;

  SpoolRecord(long firstPosition, int entries) {
    this.firstPosition = firstPosition;
    this.unsettled = entries;
  }

  /** Of one that is not settled, whether it had to leave a full spool. */
  boolean isDropped() {
    return segment != null && segment.gone;
  }

  boolean isOnDisk() {
    return segment != null && !segment.gone;
  }
}
