package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Predicate;

/**
 * What a search found: figures about all matches, and one page of groups, newest first.
 *
 * @param newest the id of the last entry that was searched, which later pages must repeat
 * @param more whether older groups follow
 */
record Listing(
    long newest,
    long forgotten,
    int matches,
    long failedRequests,
    Histogram histogram,
    List<RowGroup> groups,
    boolean more) {

  /** A page ends with the group that brings it to this many rows. */
  private static final int PAGE_ROWS = 150;

  static Listing of(Snapshot snapshot, Predicate<Stored> query, TimeRange range, long skip) {
    Predicate<Stored> filter = stored -> range.contains(stored) && query.test(stored);
    List<Stored> matches = snapshot.entries().stream().filter(filter).toList();
    LongSummaryStatistics times =
        snapshot.entries().stream()
            .filter(range::contains)
            .mapToLong(Stored::epochMillis)
            .summaryStatistics();
    List<Group<Stored>> found =
        snapshot.groups().stream()
            .filter(
                group -> filter.test(group.head()) || group.children().stream().anyMatch(filter))
            .toList();

    List<RowGroup> page = new ArrayList<>();
    int next = (int) Math.min(skip, found.size());
    for (int rows = 0; rows < PAGE_ROWS && next < found.size(); next++) {
      RowGroup group = RowGroup.matching(found.get(next), filter);
      page.add(group);
      rows += 1 + group.children().size();
    }
    return new Listing(
        snapshot.newest(),
        snapshot.forgotten(),
        matches.size(),
        matches.stream().filter(Stored::failedRequest).count(),
        Histogram.of(matches, range, times),
        page,
        next < found.size());
  }
}
