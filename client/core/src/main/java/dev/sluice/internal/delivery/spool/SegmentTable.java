package dev.sluice.internal.delivery.spool;

import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.segment.RecordHeader;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows the files, their bytes and their unsettled entries, and the records that are yet to be
 * marked. Settling needs no memory.
 */
final class SegmentTable {
  /** While the disk hangs, further marks are left out. That can only cause duplicates. */
  private static final int MOST_MARKS = 1 << 12;

  private final DeliveryCounters counters;

  /** Oldest first. One that is gone stays until its file is deleted. */
  private final List<Segment> all = new ArrayList<>();

  private long lastNumber;
  private @Nullable SpoolRecord settled;
  private int marks;

  SegmentTable(DeliveryCounters counters) {
    this.counters = counters;
  }

  /** Adding a number twice does no harm. */
  void add(Segment segment) {
    int index =
        Collections.binarySearch(all, segment, Comparator.comparingLong(each -> each.number));
    if (index < 0) {
      all.add(-index - 1, segment);
    }
    lastNumber = Math.max(lastNumber, segment.number);
  }

  long nextNumber() {
    return lastNumber + 1;
  }

  List<Segment> where(Predicate<Segment> test) {
    return all.stream().filter(test).toList();
  }

  long unsettled() {
    return sum(segment -> segment.unsettled);
  }

  long bytes() {
    return sum(segment -> segment.bytes);
  }

  /** Returns the bytes that stay when the waiting deletions are done. */
  long liveBytes() {
    return sum(segment -> segment.gone ? 0 : segment.bytes);
  }

  /** Notes that the record is in the segment, as the header says. */
  void noteWritten(SpoolRecord record, Segment segment, RecordHeader header) {
    record.segment = segment;
    record.header = header;
    segment.bytes = header.end();
    segment.needsSync = true;
    addEntries(segment, record.unsettled);
    settle(record, 0, 0);
  }

  void addEntries(Segment segment, long entries) {
    if (!segment.gone) {
      segment.unsettled += entries;
      counters.spooled.addAndGet(entries);
      segment.gone = segment.unsettled == 0 && !segment.open;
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
    segment.open = false;
    addEntries(segment, -segment.unsettled);
  }

  /** Leaves these files alone from now on. They no longer count against the bound. */
  void forget(Predicate<Segment> test) {
    all.removeIf(test);
  }

  boolean hasChores() {
    return settled != null || sum(segment -> segment.gone ? 1 : 0) > 0;
  }

  boolean needsSync() {
    return sum(segment -> segment.needsSync ? segment.unsettled : 0) > 0;
  }

  List<SpoolRecord> toMark() {
    return Stream.iterate(settled, Objects::nonNull, record -> record.next)
        .filter(SpoolRecord::isOnDisk)
        .toList();
  }

  /** Notes that a task has taken the marks. */
  void clearMarks() {
    settled = null;
    marks = 0;
  }

  private long sum(ToLongFunction<Segment> part) {
    long sum = 0;
    for (int i = 0; i < all.size(); i++) {
      sum += part.applyAsLong(all.get(i));
    }
    return sum;
  }
}
