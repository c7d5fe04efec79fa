package dev.sluice.emulator.internal.page;

import java.util.List;
import java.util.LongSummaryStatistics;

/**
 * The figures above every view.
 *
 * @param newest the id of the last entry that was searched, which later pages must repeat
 * @param searched how many entries the view is about
 */
record Totals(
    long newest,
    long forgotten,
    int searched,
    int matches,
    long failures,
    List<ServiceName> services,
    Histogram histogram) {

  static Totals of(Snapshot snapshot, List<Stored> entries, Filter filter) {
    List<Stored> matches = entries.stream().filter(filter).toList();
    LongSummaryStatistics times =
        entries.stream()
            .filter(filter.range()::contains)
            .mapToLong(Stored::epochMillis)
            .summaryStatistics();
    return new Totals(
        snapshot.newest(),
        snapshot.forgotten(),
        entries.size(),
        matches.size(),
        matches.stream().filter(Stored::failed).count(),
        ServiceName.allIn(snapshot.groups()),
        Histogram.of(matches, filter.range(), times));
  }
}
