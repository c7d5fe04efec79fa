package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Prints entries as they come, holding those with a trace for a while in case their unit follows. A
 * callee ends before its caller, so it waits too while its trace has entries without a unit.
 */
public final class LivePrinter {
  /** In ticks. */
  private static final int PATIENCE = 10;

  /** Calls overtake each other, so a request's entries may come a little after it. */
  private static final int STRAGGLERS = 3;

  private static final int MOST_HELD = 10_000;

  private record Held(LogEntry entry, long since) {}

  private final Transcript transcript;
  private final Consumer<String> out;
  private List<Held> held = new ArrayList<>();
  private long ticks;

  public LivePrinter(Transcript transcript, Consumer<String> out) {
    this.transcript = transcript;
    this.out = out;
  }

  public synchronized void add(LogEntry entry) {
    held.add(new Held(entry, ticks));
    if (held.size() == MOST_HELD) {
      flush();
    }
  }

  public synchronized void tick() {
    ticks++;
    List<Group<Held>> groups = RequestGroups.of(held, Held::entry);
    Set<String> unfinished =
        groups.stream()
            .map(Group::head)
            .filter(head -> !RequestGroups.isUnit(head.entry()) || ageOf(head) < STRAGGLERS)
            .map(head -> head.entry().getTrace())
            .filter(trace -> !trace.isEmpty())
            .collect(Collectors.toSet());
    print(
        groups,
        group ->
            !unfinished.contains(group.head().entry().getTrace())
                || group.members().anyMatch(one -> ageOf(one) >= PATIENCE));
  }

  public synchronized void flush() {
    print(RequestGroups.of(held, Held::entry), group -> true);
  }

  private long ageOf(Held one) {
    return ticks - one.since();
  }

  private void print(List<Group<Held>> groups, Predicate<Group<Held>> due) {
    held =
        groups.stream()
            .filter(due.negate())
            .flatMap(Group::members)
            .collect(Collectors.toCollection(ArrayList::new));
    out.accept(transcript.next(groups.stream().filter(due).map(LivePrinter::entriesOf).toList()));
  }

  private static Group<LogEntry> entriesOf(Group<Held> group) {
    return new Group<>(
        group.head().entry(), group.children().stream().map(Held::entry).toList(), null);
  }
}
