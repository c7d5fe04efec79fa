package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.segment.RecordHeader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows the files, their bytes and their unsettled entries, and what the disk has yet to learn of
 * that. Only {@link #add} needs memory.
 */
final class SegmentTable {
  /** While the disk hangs, further marks are left out. That can only cause duplicates. */
  private static final int MOST_MARKS = 1 << 12;

  private final DeliveryCounters counters;

  /** Those that are not gone, oldest first. */
  private final NavigableSet<Segment> live =
      new TreeSet<>(Comparator.comparingLong(segment -> segment.number));

  /** Includes the files that wait to be deleted. */
  private long bytes;

  private long goneBytes;
  private long lastNumber;
  private @Nullable Segment gone;
  private @Nullable SpoolRecord settled;
  private int marks;

  SegmentTable(DeliveryCounters counters) {
    this.counters = counters;
  }

  /** Adding a number twice does no harm. */
  void add(Segment segment) {
    bytes += live.add(segment) ? segment.bytes : 0;
    lastNumber = Math.max(lastNumber, segment.number);
  }

  long nextNumber() {
    return lastNumber + 1;
  }

  NavigableSet<Segment> live() {
    return live;
  }

  long unsettled() {
    return live.stream().mapToLong(segment -> segment.unsettled).sum();
  }

  long bytes() {
    return bytes;
  }

  /** Returns the bytes that stay when the waiting deletions are done. */
  long liveBytes() {
    return bytes - goneBytes;
  }

  /** Notes that the record is in the segment, as the header says. */
  void noteWritten(SpoolRecord record, Segment segment, RecordHeader header) {
    record.segment = segment;
    record.header = header;
    bytes += header.end() - segment.bytes;
    segment.bytes = header.end();
    segment.needsSync = true;
    addEntries(segment, record.unsettled);
    settle(record, 0, 0);
  }

  void addEntries(Segment segment, long entries) {
    if (!segment.gone) {
      segment.unsettled += entries;
      counters.addSpooled(entries);
      if (segment.unsettled == 0 && !segment.open) {
        delete(segment);
      }
    }
  }

  /** Notes that the record's entries between the indexes were delivered or given up. */
  void settle(SpoolRecord record, int from, int to) {
    Arrays.fill(record.settled, from, to, true);
    record.unsettled -= to - from;
    if (record.segment != null) {
      addEntries(record.segment, from - to);
    }
    if (record.unsettled == 0) {
      mark(record);
    }
  }

  /** Keeps a later run from sending the record. */
  void mark(SpoolRecord record) {
    if (record.isOnDisk() && marks < MOST_MARKS) {
      record.next = settled;
      settled = record;
      marks++;
    }
  }

  /** Notes that it gets no more entries, and so goes with its last. */
  void seal(Segment segment) {
    segment.open = false;
    addEntries(segment, 0);
  }

  void delete(Segment segment) {
    if (!segment.gone) {
      counters.addSpooled(-segment.unsettled);
      segment.gone = true;
      live.remove(segment);
      retryDeletion(segment);
    }
  }

  /** Leaves a file alone from now on. It no longer counts against the bound. */
  void forget(Segment segment) {
    bytes -= live.remove(segment) ? segment.bytes : 0;
  }

  boolean hasChores() {
    return gone != null || settled != null;
  }

  List<Segment> toDelete() {
    return Stream.iterate(gone, Objects::nonNull, segment -> segment.nextGone).toList();
  }

  List<SpoolRecord> toMark() {
    return Stream.iterate(settled, Objects::nonNull, record -> record.next)
        .filter(SpoolRecord::isOnDisk)
        .toList();
  }

  /** Notes that a task has taken the deletions and the marks. */
  void clearChores() {
    gone = null;
    goneBytes = 0;
    settled = null;
    marks = 0;
  }

  /** Forgets the deletions, since the files of those names may now be another client's. */
  void cancelDeletions() {
    bytes -= goneBytes;
    gone = null;
    goneBytes = 0;
  }

  void noteDeleted(Segment segment) {
    bytes -= segment.bytes;
  }

  void retryDeletion(Segment segment) {
    goneBytes += segment.bytes;
    segment.nextGone = gone;
    gone = segment;
  }
}
