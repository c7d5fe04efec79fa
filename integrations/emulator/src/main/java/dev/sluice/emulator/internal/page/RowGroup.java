package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A row with some of the rows that are nested under it.
 *
 * @param interim the in-progress entry that the head has replaced, if only that one matches
 * @param childCount how many are nested under it in all
 * @param abridged whether some were left out for their number, and not by the query
 */
record RowGroup(
    Row head,
    @Nullable Row interim,
    List<Row> children,
    int childCount,
    boolean abridged,
    String trace) {

  /** A unit with more entries than this is abridged to fit on a screen. */
  private static final int MOST_UNABRIDGED = 20;

  private static final int FIRST = 4;
  private static final int WORST = 4;
  private static final int LAST = 2;
  private static final int FURTHER_CHILDREN = 500;

  /**
   * Has the children that match. If only the unit does, it was sought, and it comes with all that
   * the query does not exclude.
   */
  static RowGroup matching(Group<Stored> group, Filter filter) {
    List<Stored> children = group.children();
    boolean unitAlone = filter.test(group.head()) && children.stream().noneMatch(filter);
    List<Integer> wanted =
        IntStream.range(0, children.size())
            .filter(
                at ->
                    unitAlone ? !filter.excludes(children.get(at)) : filter.test(children.get(at)))
            .boxed()
            .toList();
    boolean abridged = wanted.size() > MOST_UNABRIDGED;
    return of(group, abridged ? abridge(wanted, children) : wanted.stream(), abridged, filter);
  }

  /** Has a page of the children, whether they match or not. */
  static RowGroup page(Group<Stored> group, Filter filter, long skip) {
    Stream<Integer> all = IntStream.range(0, group.children().size()).boxed();
    return of(group, all.skip(skip).limit(FURTHER_CHILDREN), true, filter);
  }

  /** Keeps the first, the last, and the worst warnings and errors with the entry before each. */
  private static Stream<Integer> abridge(List<Integer> wanted, List<Stored> children) {
    Stream<Integer> worst =
        IntStream.range(0, wanted.size())
            .boxed()
            .filter(at -> children.get(wanted.get(at)).band().compareTo(Band.WARNING) >= 0)
            .sorted(
                Comparator.comparing(
                    at -> -children.get(wanted.get(at)).entry().getSeverityValue()))
            .limit(WORST)
            .flatMap(at -> Stream.of(wanted.get(Math.max(0, at - 1)), wanted.get(at)));
    Stream<Integer> ends =
        Stream.concat(wanted.stream().limit(FIRST), wanted.stream().skip(wanted.size() - LAST));
    return Stream.concat(ends, worst).distinct().sorted();
  }

  private static RowGroup of(
      Group<Stored> group, Stream<Integer> positions, boolean abridged, Filter filter) {
    Stored head = group.head();
    Stored interim = group.interim();
    return new RowGroup(
        Row.of(head, 0, head, filter),
        interim != null && filter.test(interim) && !filter.test(head)
            ? Row.of(interim, 0, head, filter)
            : null,
        positions.map(at -> Row.of(group.children().get(at), at, head, filter)).toList(),
        group.children().size(),
        abridged,
        head.trace());
  }
}
