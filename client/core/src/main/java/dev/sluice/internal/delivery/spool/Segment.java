package dev.sluice.internal.delivery.spool;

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

  boolean needsSync;

  /** Links those that wait to be deleted. */
  @Nullable Segment nextGone;

  Segment(long number, long bytes) {
    this.number = number;
    this.bytes = bytes;
  }
}
