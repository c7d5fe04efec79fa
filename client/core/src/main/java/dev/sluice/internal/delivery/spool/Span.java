package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.segment.Frame;
import java.util.Comparator;
import java.util.List;

/**
 * Consecutive records of one segment that are only on disk. It costs the same memory however many
 * they are, and still knows enough to count them as lost.
 */
final class Span {
  static final Comparator<Span> OLDEST_FIRST =
      Comparator.<Span>comparingLong(span -> span.segment.number)
          .thenComparingLong(span -> span.origin);

  private static final Severity[] SEVERITIES = Severity.values();

  final Segment segment;
  private final long origin;

  // The offsets of what is still to be read.
  long start;
  long end;

  // The positions of that, or twice SpoolRecord.RECOVERED.
  long firstPosition;
  long endPosition;

  /** How many entries the file has before {@link #end}. */
  long entriesAtEnd;

  /** After a failed read, the later spans go first until then. */
  long readableAt;

  private final long[] bySeverity = new long[SEVERITIES.length];
  private long earliestMillis = Long.MAX_VALUE;
  private long latestMillis = Long.MIN_VALUE;

  Span(Segment segment, long start, long position) {
    this.segment = segment;
    this.origin = start;
    this.start = start;
    this.end = start;
    this.firstPosition = position;
    this.endPosition = position;
  }

  boolean isRecovered() {
    return firstPosition == SpoolRecord.RECOVERED;
  }

  void add(Frame frame) {
    count(frame, 1);
    cover(frame);
    end = frame.end();
    entriesAtEnd = (long) frame.entriesBefore() + frame.size();
    endPosition += isRecovered() ? 0 : frame.size();
  }

  /** Adds entries whose frame is damaged. They count as INFO, at the time of the next frame. */
  void addUnknown(long entries, Frame next) {
    bySeverity[Severity.INFO.ordinal()] += entries;
    cover(next);
  }

  /** Returns false, and changes nothing, if the records' entries cannot be among its own. */
  boolean tryRemove(List<SpoolRecord> records) {
    count(records, -1);
    for (long entries : bySeverity) {
      if (entries < 0) {
        count(records, 1);
        return false;
      }
    }
    return true;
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

  private void count(List<SpoolRecord> records, int each) {
    for (int i = 0; i < records.size(); i++) {
      count(requireNonNull(records.get(i).frame), each);
    }
  }

  private void count(Frame frame, int each) {
    for (int i = 0; i < frame.size(); i++) {
      bySeverity[frame.severity(i).ordinal()] += each;
    }
  }

  private void cover(Frame frame) {
    earliestMillis = Math.min(earliestMillis, frame.earliestMillis());
    latestMillis = Math.max(latestMillis, frame.latestMillis());
  }
}
