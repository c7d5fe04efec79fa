package dev.sluice.emulator.internal.page;

import dev.sluice.emulator.internal.RequestGroups.Group;
import dev.sluice.emulator.internal.Span;
import dev.sluice.emulator.internal.Unit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A unit in the tree of its trace. */
final class Call {
  /** What its place in the tree rests on. */
  enum Link {
    /** Its span id names its caller, or it has none. */
    EXACT,
    /** Only one unit can be its caller, by service and time. */
    BY_TIME,
    /** Several can be. It stands under the unit that holds them all, if there is one. */
    UNCERTAIN
  }

  final Group<Stored> group;
  final Span span;
  final Unit unit;
  final List<Call> callees = new ArrayList<>();
  private @Nullable Call caller;
  Link link = Link.EXACT;

  private Call(Group<Stored> group) {
    this.group = group;
    this.span = Span.of(group.head().entry());
    this.unit = Objects.requireNonNull(Unit.of(span.entry()));
  }

  /** Links the units of one trace, and returns them oldest first. It takes cubic time at worst. */
  static List<Call> link(List<Group<Stored>> units) {
    List<Call> calls =
        units.stream()
            .map(Call::new)
            .sorted(
                Comparator.comparingDouble((Call call) -> call.span.start())
                    .thenComparingDouble(call -> -call.span.end()))
            .toList();
    for (Call call : calls) {
      List<Call> named = call.namedCallers(calls);
      if (named.size() == 1) {
        call.caller = named.get(0);
      }
    }
    for (int i = 0; i < calls.size(); i++) {
      Call call = calls.get(i);
      if (call.caller == null) {
        call.linkByTime(calls.subList(0, i));
      }
    }
    for (Call call : calls) {
      if (call.caller != null) {
        call.caller.callees.add(call);
      }
    }
    return calls;
  }

  boolean isRoot() {
    return caller == null;
  }

  /** Returns this, and then its callers from the nearest on. */
  Stream<Call> lineage() {
    return Stream.iterate(this, Objects::nonNull, call -> call.caller);
  }

  private List<Call> namedCallers(List<Call> calls) {
    String half = Span.firstHalf(span.id());
    return calls.stream()
        .filter(other -> !half.isEmpty() && half.equals(Span.secondHalf(other.span.id())))
        .filter(other -> !other.isWithin(this))
        .toList();
  }

  private void linkByTime(List<Call> earlier) {
    List<Call> named = namedCallers(earlier);
    List<Call> open =
        (named.isEmpty() ? earlier.stream().filter(this::mayBeCalledBy) : named.stream())
            .filter(other -> other.span.wasOpenAt(span.start()) && !other.isWithin(this))
            .toList();
    if (open.isEmpty()) {
      return;
    }
    List<Call> common = new ArrayList<>(open.get(0).lineage().toList());
    for (Call other : open) {
      while (!common.isEmpty() && !other.isWithin(common.get(0))) {
        common.remove(0);
      }
    }
    caller = common.isEmpty() ? null : common.get(0);
    link = open.size() == 1 ? Link.BY_TIME : Link.UNCERTAIN;
  }

  /** A service seldom sends itself a request, and ids that start alike have one caller. */
  private boolean mayBeCalledBy(Call other) {
    String half = Span.firstHalf(span.id());
    boolean isSibling =
        !half.isEmpty()
            && half.equals(Span.firstHalf(other.span.id()))
            && !span.id().equals(other.span.id());
    boolean isSameService = span.service().equals(other.span.service());
    return !isSibling && (!isSameService || (unit.isWork() && !other.unit.isWork()));
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isWithin(Call outer) {
    Call call = this;
    while (call != null && call != outer) {
      call = call.caller;
    }
    return call != null;
  }
}
