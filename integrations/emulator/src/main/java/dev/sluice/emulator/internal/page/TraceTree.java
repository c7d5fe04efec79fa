package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.RequestGroups;
import dev.sluice.emulator.internal.RequestGroups.Group;
import dev.sluice.emulator.internal.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One trace as a tree of its units. Times are milliseconds since its first entry.
 *
 * @param loose the entries that belong to no unit, or to one of several
 * @param leftOut how many units and loose entries are not shown for their number
 * @param failure where the first failure began, if anything failed
 * @param slowest the unit with the most time of its own, unless that cannot be told
 */
record TraceTree(
    Totals totals,
    double millis,
    List<Branch> roots,
    List<Row> loose,
    int leftOut,
    @Nullable Failure failure,
    @Nullable Slowest slowest) {

  /**
   * A unit with its entries and the units that it called.
   *
   * @param own when none of those was running, as pairs of a start and an end, if that is known
   */
  record Branch(
      RowGroup rows,
      double start,
      Call.Link link,
      @Nullable List<List<Double>> own,
      List<Branch> callees) {}

  /**
   * A unit that failed though none of its callees did.
   *
   * @param others how many more there are
   */
  record Failure(Row unit, String cause, int others) {}

  record Slowest(Row unit, double ownMillis) {}

  /** Of units and of loose entries, each. Those with errors are kept first. */
  private static final int MOST = 200;

  static TraceTree of(Snapshot snapshot, String trace, Filter filter) {
    List<Group<Stored>> groups =
        snapshot.groups().stream()
            .filter(group -> !trace.isEmpty() && group.head().trace().equals(trace))
            .sorted(Comparator.comparing(group -> group.head().entry(), RequestGroups.ORDER))
            .toList();
    Totals totals = Totals.of(snapshot, groups.stream().flatMap(Group::members).toList(), filter);
    if (groups.isEmpty()) {
      return new TraceTree(totals, 0, List.of(), List.of(), 0, null, null);
    }
    Stored first = groups.get(0).head();
    List<Group<Stored>> units = groups.stream().filter(TraceTree::isUnit).toList();
    List<Group<Stored>> loose =
        groups.stream().filter(group -> !isUnit(group) && filter.test(group.head())).toList();
    List<Call> calls = Call.link(worst(units).toList());
    boolean certain =
        calls.size() == units.size()
            && calls.stream().noneMatch(call -> call.link == Call.Link.UNCERTAIN);
    Layout layout = new Layout(first, filter, certain);
    return new TraceTree(
        totals,
        groups.stream().flatMap(Group::members).mapToDouble(layout::endOf).max().orElse(0),
        calls.stream().filter(Call::isRoot).map(layout::branch).toList(),
        worst(loose)
            .map(group -> Row.of(group.head(), 0, first, filter))
            .sorted(Comparator.comparingDouble(Row::offsetMillis))
            .toList(),
        Math.max(0, units.size() - MOST) + Math.max(0, loose.size() - MOST),
        failureAmong(calls, layout),
        certain && calls.size() > 1 ? slowestOf(calls, layout) : null);
  }

  private static boolean isUnit(Group<Stored> group) {
    return RequestGroups.isUnit(group.head().entry());
  }

  private static Stream<Group<Stored>> worst(List<Group<Stored>> groups) {
    return groups.stream()
        .sorted(
            Comparator.comparing(
                group -> !group.head().failed() && group.head().band() != Band.ERROR))
        .limit(MOST);
  }

  private static @Nullable Failure failureAmong(List<Call> calls, Layout layout) {
    List<Call> failed = calls.stream().filter(call -> call.group.head().failed()).toList();
    Set<Call> passedOn = new HashSet<>();
    failed.forEach(call -> call.lineage().skip(1).forEach(passedOn::add));
    List<Call> origins = failed.stream().filter(call -> !passedOn.contains(call)).toList();
    return origins.stream()
        .min(Comparator.comparingDouble(call -> call.span.end()))
        .map(call -> new Failure(layout.row(call), causeIn(call.group), origins.size() - 1))
        .orElse(null);
  }

  /** Prefers the root cause of the last error that was logged, which ended the unit. */
  private static String causeIn(Group<Stored> group) {
    String cause = Payloads.text(group.head().entry(), "error");
    for (Stored child : group.children()) {
      List<String> stack = Payloads.stackTraceOf(child.entry()).lines().toList();
      if (child.band() == Band.ERROR && !stack.isEmpty()) {
        cause = stack.get(Payloads.rootCauseIn(stack)).replaceFirst("^Caused by: ", "");
      } else if (child.band() == Band.ERROR && cause.isEmpty()) {
        cause = Payloads.message(child.entry());
      }
    }
    return Row.shortened(cause);
  }

  private static @Nullable Slowest slowestOf(List<Call> calls, Layout layout) {
    return calls.stream()
        .map(
            call ->
                new Slowest(
                    layout.row(call),
                    layout.ownTimes(call).stream()
                        .mapToDouble(own -> own.get(1) - own.get(0))
                        .sum()))
        .max(Comparator.comparingDouble(Slowest::ownMillis))
        .orElse(null);
  }

  /** Places calls on the trace's axis. Without certain callers, nobody's own time is known. */
  private record Layout(Stored first, Filter filter, boolean certain) {
    Branch branch(Call call) {
      Stored head = call.group.head();
      return new Branch(
          RowGroup.matching(call.group, filter),
          startOf(head),
          call.link,
          certain ? ownTimes(call) : null,
          call.callees.stream().map(this::branch).toList());
    }

    Row row(Call call) {
      return Row.of(call.group.head(), 0, first, filter);
    }

    List<List<Double>> ownTimes(Call call) {
      List<List<Double>> own = new ArrayList<>();
      double from = startOf(call.group.head());
      double end = endOf(call.group.head());
      for (Call callee : call.callees) {
        double until = Math.min(end, startOf(callee.group.head()));
        if (from < until) {
          own.add(List.of(from, until));
        }
        from = Math.max(from, endOf(callee.group.head()));
      }
      if (from < end) {
        own.add(List.of(from, end));
      }
      return own;
    }

    double startOf(Stored stored) {
      return Row.millisBetween(first.entry(), stored.entry());
    }

    double endOf(Stored stored) {
      Unit unit = Unit.of(stored.entry());
      return startOf(stored) + (unit == null ? 0 : unit.millisOrZero());
    }
  }
}
