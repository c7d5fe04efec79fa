package dev.sluice.internal.delivery.spool;

import dev.sluice.DeliveryException;
import dev.sluice.internal.segment.RecordHeader;
import org.jspecify.annotations.Nullable;

/** What the writer knows of one file. */
final class Segment {
  final long number;

  long bytes;

  /** Its entries that are not settled, whether they are in memory too or not. */
  long unsettled;

  /** Whether it may still get entries: by an append, or by being scanned. */
  boolean open = true;

  /** Whether it is deleted, or about to be. */
  boolean gone;

  /** Why it went before its entries were settled. */
  @Nullable DeliveryException lossReason;

  /** Whether an earlier run, or another client, wrote it. */
  boolean recovered;

  /** Whether entries of this run have left memory for it. If not, it holds only copies of those. */
  boolean hasBacklog;

  // The writing thread sets these.
  boolean deleted;
  @Nullable RecordHeader lastRecord;

  Segment(long number, long bytes) {
    this.number = number;
    this.bytes = bytes;
  }
}
