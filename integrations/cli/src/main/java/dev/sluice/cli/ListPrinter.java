package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.RequestGroups;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.emulator.internal.Unit;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * Groups entries that come oldest first, in bounded memory. A unit's entry is stamped with its
 * start and tells its duration, so its trace is held until the entries have got past its end.
 */
final class ListPrinter implements Printer {
  /** For work that goes on just after a response, and for entries that tie with their request. */
  private static final Duration AFTERMATH = Duration.ofSeconds(1);

  private static final int PRINT_EVERY = 1000;
  private static final int MOST_HELD = 10_000;

  private final Transcript transcript;
  private final Output output;
  private List<LogEntry> held = new ArrayList<>();
  private Instant latest = Instant.MIN;
  private long added;

  /** A line has only a time, so any other date than this gets a line of its own. */
  private LocalDate date;

  ListPrinter(Transcript transcript, Output output, LocalDate today) {
    this.transcript = transcript;
    this.output = output;
    this.date = today;
  }

  @Override
  public synchronized void add(LogEntry entry) {
    latest = startOf(entry);
    LocalDate day = LocalDate.ofInstant(latest, ZoneOffset.UTC);
    if (!day.equals(date)) {
      flush();
      output.print("--- " + day + " UTC\n");
      date = day;
    }
    held.add(entry);
    if (++added % PRINT_EVERY == 0) {
      tick();
    }
    if (held.size() >= MOST_HELD) {
      flush();
    }
  }

  @Override
  public synchronized void tick() {
    Set<String> open = new HashSet<>();
    for (LogEntry entry : held) {
      if (!entry.getTrace().isEmpty() && endOf(entry).plus(AFTERMATH).isAfter(latest)) {
        open.add(entry.getTrace());
      }
    }
    printAllBut(open);
  }

  @Override
  public synchronized void flush() {
    printAllBut(Set.of());
  }

  private void printAllBut(Set<String> traces) {
    Map<Boolean, List<LogEntry>> byWaiting =
        held.stream()
            .collect(Collectors.partitioningBy(entry -> traces.contains(entry.getTrace())));
    held = new ArrayList<>(byWaiting.getOrDefault(true, List.of()));
    List<LogEntry> due = byWaiting.getOrDefault(false, List.of());
    output.print(transcript.next(RequestGroups.of(due, Function.identity())));
  }

  private static Instant startOf(LogEntry entry) {
    return Instant.ofEpochSecond(
        entry.getTimestamp().getSeconds(), entry.getTimestamp().getNanos());
  }

  private static Instant endOf(LogEntry entry) {
    return Instant.ofEpochMilli((long) Unit.endOf(entry));
  }
}
