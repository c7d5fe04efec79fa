package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.segment.RecordHeader;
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
  long start;
  long end;

  // The positions of that, or twice SpoolRecord.RECOVERED.
  long firstPosition;
  long endPosition;

  /** How many entries the file has before {@link #end}. */
  long entriesAtEnd;

  long[] bySeverity = new long[SEVERITIES.length];
  private long earliestMillis = Long.MAX_VALUE;
  private long latestMillis = Long.MIN_VALUE;

  RecordRange(
      Segment segment,
      long start,
      long position,
      RetryState retry,
      @Nullable SpoolRecord partlySettled) {
    this.segment = segment;
    this.start = start;
    this.end = start;
    this.firstPosition = position;
    this.endPosition = position;
    this.retry = retry;
    this.partlySettled = partlySettled;
  }

  /** Returns the range of the unsettled entries of a record that was written. */
  static RecordRange of(SpoolRecord record, RetryState retry) {
    RecordHeader header = requireNonNull(record.header);
    RecordRange range =
        new RecordRange(
            requireNonNull(record.segment),
            header.offset(),
            record.firstPosition,
            retry,
            record.unsettled < header.size() ? record : null);
    range.add(header);
    return range;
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

  void add(RecordHeader header) {
    count(header, 1, bySeverity);
    cover(header);
    end = header.end();
    entriesAtEnd = (long) header.entriesBefore() + header.size();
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
