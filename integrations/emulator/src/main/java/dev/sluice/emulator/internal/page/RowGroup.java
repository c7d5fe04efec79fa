package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A row with some of the rows that are nested under it.
 *
 * @param childCount how many are nested under it in all
 */
record RowGroup(Row head, List<Row> children, int childCount) {
  private static final int FIRST_CHILDREN = 30;
  private static final int FURTHER_CHILDREN = 500;

  /** Has the children that match. If none does, the request was sought, and it comes with all. */
  static RowGroup matching(Group<Stored> group, Predicate<Stored> filter) {
    boolean anyMatches = group.children().stream().anyMatch(filter);
    Stream<Stored> shown =
        group.children().stream().filter(child -> !anyMatches || filter.test(child));
    return of(group, shown.limit(FIRST_CHILDREN), filter);
  }

  /** Has a page of the children, whether they match or not. */
  static RowGroup page(Group<Stored> group, Predicate<Stored> filter, long skip) {
    return of(group, group.children().stream().skip(skip).limit(FURTHER_CHILDREN), filter);
  }

  private static RowGroup of(Group<Stored> group, Stream<Stored> shown, Predicate<Stored> filter) {
    Stored head = group.head();
    return new RowGroup(
        Row.of(head, head, filter.test(head)),
        shown.map(child -> Row.of(child, head, filter.test(child))).toList(),
        group.children().size());
  }
}
