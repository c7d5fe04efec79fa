package dev.sluice.emulator.internal.page;

import com.google.logging.type.LogSeverity;
import dev.sluice.emulator.internal.Statement;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;

/**
 * What the entries that match cost, by statement.
 *
 * @param seconds the time whose rate is taken for a month
 * @param statements the dearest, in order
 * @param others the sum of the rest
 */
record Costs(Totals totals, double seconds, List<Line> statements, Sum others, Sum all) {
  /** {@code key} is the parameter {@code statement} that finds its entries. */
  record Line(Statement statement, Band band, String key, Sum sum) {}

  record Sum(long entries, long bytes, double share, double monthlyCost) {}

  private static final int MOST_LINES = 50;
  private static final double PRICE_PER_BYTE = 0.5 / (1 << 30);
  private static final double SECONDS_A_MONTH = 30 * 24 * 3600;

  static Costs of(Snapshot snapshot, Filter filter) {
    Map<Statement, LongSummaryStatistics> sizes = new HashMap<>();
    LongSummaryStatistics all = new LongSummaryStatistics();
    LongSummaryStatistics times = new LongSummaryStatistics();
    for (Stored stored : snapshot.entries()) {
      // The time does not depend on the query, or one burst would be taken for the whole month.
      if (filter.range().contains(stored)) {
        times.accept(stored.epochMillis());
      }
      if (filter.test(stored)) {
        int bytes = stored.entry().getSerializedSize();
        sizes.computeIfAbsent(stored.statement(), any -> new LongSummaryStatistics()).accept(bytes);
        all.accept(bytes);
      }
    }
    long millis =
        filter.range().isBounded()
            ? filter.range().to() - filter.range().from()
            : times.getCount() == 0 ? 0 : times.getMax() - times.getMin();
    Rate rate = new Rate(all.getSum(), Math.max(1, millis / 1e3));
    List<Line> lines =
        sizes.entrySet().stream()
            .sorted(
                Comparator.comparingLong(
                        (Map.Entry<Statement, LongSummaryStatistics> one) ->
                            -one.getValue().getSum())
                    .thenComparing(one -> one.getKey().text()))
            .limit(MOST_LINES)
            .map(
                one ->
                    line(
                        one.getKey(), rate.sum(one.getValue().getCount(), one.getValue().getSum())))
            .toList();
    return new Costs(
        Totals.of(snapshot, snapshot.entries(), filter),
        rate.seconds(),
        lines,
        rate.sum(
            all.getCount() - lines.stream().mapToLong(line -> line.sum().entries()).sum(),
            all.getSum() - lines.stream().mapToLong(line -> line.sum().bytes()).sum()),
        rate.sum(all.getCount(), all.getSum()));
  }

  private static Line line(Statement statement, Sum sum) {
    Band band = Band.of(LogSeverity.valueOf(statement.severity()).getNumber());
    return new Line(statement, band, statement.key(), sum);
  }

  private record Rate(long allBytes, double seconds) {
    Sum sum(long entries, long bytes) {
      double monthlyCost = bytes / seconds * SECONDS_A_MONTH * PRICE_PER_BYTE;
      return new Sum(entries, bytes, (double) bytes / Math.max(1, allBytes), monthlyCost);
    }
  }
}
