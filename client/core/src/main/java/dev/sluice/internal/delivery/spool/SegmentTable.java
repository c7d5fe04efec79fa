package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.segment.RecordHeader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Knows the files and their unsettled entries, and which of those are only on disk: the
 * <em>backlog</em>. Settling needs no memory.
 */
final class SegmentTable {
  /** While the disk hangs, further marks are left out. That can only cause duplicates. */
  private static final int MOST_MARKS = 1 << 12;

  private final SpoolParts parts;

  /** Oldest first. One that is gone stays until its file is deleted. */
  private final List<Segment> all = new ArrayList<>();

  private final NavigableSet<RecordRange> backlog = new TreeSet<>(RecordRange.OLDEST_FIRST);
  private long lastNumber;

  // The settled records that are yet to be marked, and their number.
  private @Nullable SpoolRecord settled;
  private int marks;

  SegmentTable(SpoolParts parts) {
    this.parts = parts;
  }

  static DeliveryException damageTo(Path file) {
    return new DeliveryException(
        LossCause.INTERNAL_ERROR, "The spool's file " + file + " is damaged or missing.", null);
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
    addEntries(segment, record.unsettled);
    settle(record, 0, 0);
  }

  private void addEntries(Segment segment, long entries) {
    if (!segment.gone) {
      segment.unsettled += entries;
      parts.intake().counters.spooled.addAndGet(entries);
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
    // The mark keeps a later run from sending the record.
    if (record.unsettled == 0 && record.isOnDisk() && marks < MOST_MARKS) {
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

  /** Gives up the segment, with all that only it has. */
  void drop(Segment segment, DeliveryException reason) {
    List<RecordRange> lost = backlog.stream().filter(each -> each.segment.equals(segment)).toList();
    segment.lossReason = reason;
    lost.forEach(range -> removeFromBacklog(range, reason));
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

  /** Returns the position of the backlog's oldest entry, if there is one. */
  long backlogPosition() {
    return backlog.isEmpty() ? Long.MAX_VALUE : backlog.first().firstPosition;
  }

  /** Takes all that the scan of a file has found. */
  void addRecovered(RecordRange range) {
    if (range.size() > 0) {
      backlog.add(range);
    }
    parts.intake().counters.recovered.addAndGet(range.size());
    addEntries(range.segment, range.size());
    seal(range.segment);
  }

  /** Takes the record's unsettled entries, which are lost if its file has gone meanwhile. */
  void addToBacklog(SpoolRecord record, RetryState retry) {
    RecordRange range = new RecordRange(record, retry);
    RecordRange before = backlog.floor(range);
    if (range.segment.gone) {
      countAsLost(range, requireNonNull(range.segment.lossReason));
    } else if (before != null && before.isContinuedBy(range)) {
      before.add(requireNonNull(record.header));
      before.retry.join(retry);
    } else {
      backlog.add(range);
    }
  }

  /** Returns the matching range that is due first: the oldest new one, if there is any. */
  @Nullable RecordRange nextInBacklog(Predicate<RecordRange> test) {
    RecordRange next = null;
    for (RecordRange range : backlog) {
      if ((next == null || range.retry.dueAt < next.retry.dueAt) && test.test(range)) {
        next = range;
        if (next.retry.isNew()) {
          break;
        }
      }
    }
    return next;
  }

  /** Removes the range, and counts the entries that it still has as lost. */
  void removeFromBacklog(RecordRange range, DeliveryException reason) {
    if (range.size() > 0) {
      countAsLost(range, reason);
    }
    backlog.remove(range);
  }

  /** Leaves the backlog to a later run. */
  void abandon(DeliveryException reason) {
    parts.intake().subscribers.settle(backlogPosition(), Long.MAX_VALUE, reason);
    backlog.clear();
  }

  private void countAsLost(RecordRange range, DeliveryException reason) {
    parts.intake().subscribers.settle(range.firstPosition, range.endPosition, reason);
    range.countAsLost(reason.lossCause(), parts.intake().counters);
    parts.reporter().explain(reason);
    addEntries(range.segment, -range.size());
  }

  private long sum(ToLongFunction<Segment> part) {
    long sum = 0;
    for (int i = 0; i < all.size(); i++) {
      sum += part.applyAsLong(all.get(i));
    }
    return sum;
  }
}
