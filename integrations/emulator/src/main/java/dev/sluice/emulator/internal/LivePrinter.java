package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * Prints entries as they come, holding those with a trace for a while in case a request follows.
 */
public final class LivePrinter {
  /** In ticks. */
  private static final int PATIENCE = 10;

  /** Calls overtake each other, so a request's entries may come a little after it. */
  private static final int STRAGGLERS = 3;

  private static final int MOST_HELD = 10_000;

  private record Held(LogEntry entry, long since) {}

  private final Consumer<String> out;
  private List<Held> held = new ArrayList<>();
  private long ticks;

  public LivePrinter(Consumer<String> out) {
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
    Set<String> ended =
        held.stream()
            .filter(one -> ticks - one.since() >= STRAGGLERS)
            .map(Held::entry)
            .filter(RequestGroups::isRequest)
            .map(LogEntry::getTrace)
            .collect(Collectors.toSet());
    print(
        one ->
            one.entry().getTrace().isEmpty()
                || ended.contains(one.entry().getTrace())
                || ticks - one.since() >= PATIENCE);
  }

  public synchronized void flush() {
    print(one -> true);
  }

  private void print(Predicate<Held> due) {
    out.accept(Transcript.of(held.stream().filter(due).map(Held::entry).toList()));
    held = held.stream().filter(due.negate()).collect(Collectors.toCollection(ArrayList::new));
  }
}
