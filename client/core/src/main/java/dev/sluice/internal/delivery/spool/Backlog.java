package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import java.nio.file.Path;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The entries that are only on disk, oldest first. */
final class Backlog {

  private final NavigableSet<RecordRange> ranges = new TreeSet<>(RecordRange.OLDEST_FIRST);
  private final SegmentTable segments;
  private final SpoolParts parts;

  Backlog(SegmentTable segments, SpoolParts parts) {
    this.segments = segments;
    this.parts = parts;
  }

  static DeliveryException damageTo(Path file) {
    return new DeliveryException(
        LossCause.INTERNAL_ERROR, "The spool's file " + file + " is damaged or missing.", null);
  }

  long oldestPosition() {
    return ranges.isEmpty() ? Long.MAX_VALUE : ranges.first().firstPosition;
  }

  void add(RecordRange range) {
    ranges.add(range);
  }

  /** Takes the record's unsettled entries, which are lost if its file has gone meanwhile. */
  void add(SpoolRecord record, RetryState retry) {
    RecordRange range = RecordRange.of(record, retry);
    RecordRange before = ranges.floor(range);
    if (range.segment.gone) {
      countAsLost(range, requireNonNull(range.segment.lossReason));
    } else if (before != null && before.isContinuedBy(range)) {
      before.add(requireNonNull(record.header));
      before.retry.join(retry);
    } else {
      ranges.add(range);
    }
  }

  /** Counts as lost the unsettled entries of a record that it does not have. */
  void giveUp(SpoolRecord record, DeliveryException reason) {
    countAsLost(RecordRange.of(record, record.retry), reason);
  }

  /** Returns the matching range that is due first: the oldest new one, if there is any. */
  @Nullable RecordRange next(Predicate<RecordRange> test) {
    RecordRange next = null;
    for (RecordRange range : ranges) {
      if ((next == null || range.retry.dueAt < next.retry.dueAt) && test.test(range)) {
        next = range;
        if (next.retry.isNew()) {
          break;
        }
      }
    }
    return next;
  }

  /** Gives up the segment, with all that only it has. */
  void drop(Segment segment, DeliveryException reason) {
    List<RecordRange> lost = ranges.stream().filter(each -> each.segment.equals(segment)).toList();
    segment.lossReason = reason;
    lost.forEach(range -> remove(range, reason));
    segments.delete(segment);
  }

  /** Removes the range, and counts the entries that it still has as lost. */
  void remove(RecordRange range, DeliveryException reason) {
    if (range.size() > 0) {
      countAsLost(range, reason);
    }
    ranges.remove(range);
  }

  /** Leaves everything to a later run. */
  void abandon(DeliveryException reason) {
    parts.intake().subscribers.settle(oldestPosition(), Long.MAX_VALUE, reason);
    ranges.clear();
  }

  private void countAsLost(RecordRange range, DeliveryException reason) {
    parts.intake().subscribers.settle(range.firstPosition, range.endPosition, reason);
    range.countAsLost(reason.lossCause(), parts.intake().counters);
    parts.reporter().explain(reason);
    segments.addEntries(range.segment, -range.size());
  }
}
