package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a search found: figures about all matches, and one page of groups, newest first.
 *
 * @param traceSizes how many groups each trace of the page has, whether they match or not
 * @param more whether older groups follow
 */
record Listing(
    Totals totals, List<RowGroup> groups, Map<String, Integer> traceSizes, boolean more) {

  /** A page ends with the group that brings it to this many rows. */
  private static final int PAGE_ROWS = 150;

  static Listing of(Snapshot snapshot, Filter filter, long skip) {
    List<Group<Stored>> found =
        snapshot.groups().stream().filter(group -> hasMatch(group, filter)).toList();

    List<RowGroup> page = new ArrayList<>();
    Map<String, Integer> traceSizes = new HashMap<>();
    int next = (int) Math.min(skip, found.size());
    for (int rows = 0; rows < PAGE_ROWS && next < found.size(); next++) {
      RowGroup group = RowGroup.matching(found.get(next), filter);
      page.add(group);
      traceSizes.put(group.trace(), 0);
      rows += 1 + group.children().size();
    }
    traceSizes.remove("");
    for (Group<Stored> group : snapshot.groups()) {
      traceSizes.computeIfPresent(group.head().trace(), (trace, size) -> size + 1);
    }
    Totals totals = Totals.of(snapshot, snapshot.entries(), filter);
    return new Listing(totals, page, traceSizes, next < found.size());
  }

  private static boolean hasMatch(Group<Stored> group, Filter filter) {
    return filter.test(group.head())
        || group.children().stream().anyMatch(filter)
        || (group.interim() != null && filter.test(group.interim()));
  }
}
