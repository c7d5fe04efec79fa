package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The entries with ids above {@code forgotten}, by id, and their groups, newest first. */
record Snapshot(long forgotten, List<Stored> entries, List<Group<Stored>> groups) {
  static final Snapshot EMPTY = new Snapshot(0, List.of(), List.of());

  private static final Comparator<Stored> NEWEST_FIRST =
      Comparator.comparingLong(Stored::epochMillis)
          .thenComparing(Stored::entry, RequestGroups.ORDER)
          .thenComparingLong(Stored::id)
          .reversed();

  long newest() {
    return forgotten + entries.size();
  }

  /** A group lies within one trace, so only the traces that gain or lose an entry are regrouped. */
  Snapshot movedTo(long nextForgotten, List<Stored> nextEntries) {
    Snapshot next = new Snapshot(nextForgotten, nextEntries, new ArrayList<>());
    Set<String> changed = new HashSet<>();
    next.entries.stream().filter(this::lacks).map(Stored::trace).forEach(changed::add);
    entries.stream().filter(next::lacks).map(Stored::trace).forEach(changed::add);

    groups.stream()
        .filter(group -> !changed.contains(group.head().trace()))
        .forEach(next.groups::add);
    List<Stored> loose =
        next.entries.stream().filter(stored -> changed.contains(stored.trace())).toList();
    next.groups.addAll(RequestGroups.of(loose, Stored::entry));
    next.groups.sort(Comparator.comparing(Group::head, NEWEST_FIRST));
    return next;
  }

  private boolean lacks(Stored stored) {
    return stored.id() <= forgotten || stored.id() > newest();
  }
}
