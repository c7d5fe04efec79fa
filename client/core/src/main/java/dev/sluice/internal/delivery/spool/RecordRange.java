package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive records of one segment that are only on disk. It costs the same memory however many
 * they are, and still knows enough to count them as lost.
 */
final class RecordRange {
  static final Comparator<RecordRange> OLDEST_FIRST =
      Comparator.<RecordRange>comparingLong(range -> range.segment.number)
          .thenComparingLong(range -> range.start);

  private static final Severity[] SEVERITIES = Severity.values();

  final Segment segment;
  final RetryState retry;

  /** Its only record, if that has settled entries too. The disk does not know of those. */
  final @Nullable SpoolRecord partlySettled;

  // The offsets of what is still to be read. Ranges never overlap, so their order holds.
  long start = SegmentHeader.BYTES;
  long end;

  // The positions of that, if it is of this run.
  long firstPosition = SpoolRecord.RECOVERED;
  long endPosition = SpoolRecord.RECOVERED;

  /** What the file's first entry would have as its position, if the range reached back to it. */
  private final long origin;

  long[] bySeverity = new long[SEVERITIES.length];
  private long earliestMillis = Long.MAX_VALUE;
  private long latestMillis = Long.MIN_VALUE;

  /** An empty one, for what a scan of the segment finds. */
  RecordRange(Segment segment) {
    this.segment = segment;
    this.retry = new RetryState();
    this.partlySettled = null;
    this.origin = SpoolRecord.RECOVERED;
  }

  /** The unsettled entries of a record that was written. */
  RecordRange(SpoolRecord record, RetryState retry) {
    RecordHeader header = requireNonNull(record.header);
    this.segment = requireNonNull(record.segment);
    this.retry = retry;
    this.partlySettled = record.unsettled < header.size() ? record : null;
    this.origin = record.firstPosition - header.entriesBefore();
    this.start = header.offset();
    this.firstPosition = record.firstPosition;
    this.endPosition = record.firstPosition;
    add(header);
  }

  boolean isContinuedBy(RecordRange next) {
    return segment.equals(next.segment)
        && end == next.start
        && endPosition == next.firstPosition
        && partlySettled == null
        && next.partlySettled == null
        && retry.isNew() == next.retry.isNew();
  }

  boolean isRecovered() {
    return firstPosition == SpoolRecord.RECOVERED;
  }

  long positionOf(RecordHeader header) {
    return isRecovered() ? SpoolRecord.RECOVERED : origin + header.entriesBefore();
  }

  void add(RecordHeader header) {
    count(header, 1, bySeverity);
    cover(header);
    end = header.end();
    endPosition += isRecovered() ? 0 : header.size();
  }

  /** Adds entries whose header is damaged. They count as INFO, at the time of the next header. */
  void addUnknown(long entries, RecordHeader next) {
    bySeverity[Severity.INFO.ordinal()] += entries;
    cover(next);
  }

  /** Returns null if the records cannot be among its own, since their file was changed. */
  long @Nullable [] countWithout(List<SpoolRecord> records) {
    long[] rest = bySeverity.clone();
    records.forEach(record -> count(requireNonNull(record.header), -1, rest));
    return Arrays.stream(rest).allMatch(entries -> entries >= 0) ? rest : null;
  }

  long size() {
    long size = 0;
    for (long entries : bySeverity) {
      size += entries;
    }
    return size;
  }

  void countAsLost(LossCause cause, DeliveryCounters counters) {
    for (int i = 0; i < SEVERITIES.length; i++) {
      if (bySeverity[i] > 0) {
        counters.countLost(cause, SEVERITIES[i], bySeverity[i], earliestMillis, latestMillis);
      }
    }
  }

  private void count(RecordHeader header, int each, long[] counts) {
    for (int i = 0; i < header.size(); i++) {
      boolean settled = partlySettled != null && partlySettled.settled[i];
      counts[header.severity(i).ordinal()] += settled ? 0 : each;
    }
  }

  private void cover(RecordHeader header) {
    earliestMillis = Math.min(earliestMillis, header.earliestMillis());
    latestMillis = Math.max(latestMillis, header.latestMillis());
  }
}
