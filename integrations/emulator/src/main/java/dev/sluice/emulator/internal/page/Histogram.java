package dev.sluice.emulator.internal.page;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.LongStream;

/** Counts by band, in bars of {@code step} milliseconds from {@code start}. */
record Histogram(long start, long step, List<Map<Band, Integer>> bars) {
  private static final int MOST_BARS = 90;
  private static final long SECOND = 1000;
  private static final long MINUTE = 60 * SECOND;
  private static final long HOUR = 60 * MINUTE;
  private static final long DAY = 24 * HOUR;
  private static final long[] ROUND_STEPS = {
    1,
    2,
    5,
    10,
    20,
    50,
    100,
    200,
    500,
    SECOND,
    2 * SECOND,
    5 * SECOND,
    10 * SECOND,
    20 * SECOND,
    30 * SECOND,
    MINUTE,
    2 * MINUTE,
    5 * MINUTE,
    10 * MINUTE,
    20 * MINUTE,
    30 * MINUTE,
    HOUR,
    2 * HOUR,
    3 * HOUR,
    6 * HOUR,
    12 * HOUR
  };

  /**
   * The axis is the chosen range, or else spans all entries and at least a minute. It does not
   * depend on the query, so that two queries can be compared by eye.
   */
  static Histogram of(List<Stored> matches, TimeRange range, LongSummaryStatistics allTimes) {
    if (range.isBounded()) {
      return of(matches, range.from(), range.to() - 1);
    }
    if (allTimes.getCount() == 0) {
      return new Histogram(0, SECOND, List.of());
    }
    return of(matches, Math.min(allTimes.getMin(), allTimes.getMax() - MINUTE), allTimes.getMax());
  }

  private static Histogram of(List<Stored> matches, long first, long last) {
    long least = (last - first) / MOST_BARS + 1;
    long step =
        LongStream.of(ROUND_STEPS)
            .filter(round -> round >= least)
            .findFirst()
            .orElse((least / DAY + 1) * DAY);
    long start = Math.floorDiv(first, step) * step;
    List<Map<Band, Integer>> bars = new ArrayList<>();
    for (long time = start; time <= last; time += step) {
      bars.add(new EnumMap<>(Band.class));
    }
    for (Stored match : matches) {
      bars.get((int) ((match.epochMillis() - start) / step)).merge(match.band(), 1, Integer::sum);
    }
    return new Histogram(start, step, bars);
  }
}
