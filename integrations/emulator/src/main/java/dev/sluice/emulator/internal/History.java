package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Timestamp;
import dev.sluice.emulator.ReceivedCall;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The latest entries and calls. Duplicates are recognised for as long as the original is here. */
public final class History {
  private static final int MOST_CALLS = 10_000;

  static final Comparator<LogEntry> QUERY_ORDER =
      Comparator.comparing(History::timeOf).thenComparing(LogEntry::getInsertId);

  private record Identity(String parent, Timestamp timestamp, String insertId) {}

  private final int maxEntries;
  private final long maxBytes;
  private final Consumer<LogEntry> onStored;
  private final Map<Identity, LogEntry> entries = new LinkedHashMap<>();
  private final Deque<ReceivedCall> calls = new ArrayDeque<>();
  private long bytes;
  private long duplicates;

  public History(int maxEntries, long maxBytes, Consumer<LogEntry> onStored) {
    this.maxEntries = maxEntries;
    this.maxBytes = maxBytes;
    this.onStored = onStored;
  }

  static Instant timeOf(LogEntry entry) {
    return Instant.ofEpochSecond(
        entry.getTimestamp().getSeconds(), entry.getTimestamp().getNanos());
  }

  synchronized void store(List<LogEntry> accepted) {
    for (LogEntry entry : accepted) {
      Identity identity =
          new Identity(ServiceRules.parentOf(entry), entry.getTimestamp(), entry.getInsertId());
      if (entries.putIfAbsent(identity, entry) == null) {
        bytes += entry.getSerializedSize();
        onStored.accept(entry);
      } else {
        duplicates++;
      }
    }
    Iterator<LogEntry> oldest = entries.values().iterator();
    while (entries.size() > maxEntries || bytes > maxBytes) {
      bytes -= oldest.next().getSerializedSize();
      oldest.remove();
    }
    notifyAll();
  }

  synchronized void note(ReceivedCall call) {
    if (calls.size() == MOST_CALLS) {
      calls.remove();
    }
    calls.add(call);
  }

  public synchronized List<LogEntry> entries(Predicate<LogEntry> filter) {
    return entries.values().stream().filter(filter).sorted(QUERY_ORDER).toList();
  }

  public synchronized List<LogEntry> waitFor(
      Predicate<LogEntry> filter, int count, Duration timeout) {
    long start = System.nanoTime();
    for (long found; (found = entries.values().stream().filter(filter).count()) < count; ) {
      long left = NANOSECONDS.convert(timeout) - (System.nanoTime() - start);
      if (left <= 0) {
        throw new AssertionError(
            "Expected %d entries within %s, but %d of the %d stored match"
                .formatted(count, timeout, found, entries.size()));
      }
      try {
        NANOSECONDS.timedWait(this, left);
      } catch (InterruptedException interrupted) {
        Thread.currentThread().interrupt();
        throw new AssertionError("Interrupted while waiting for entries", interrupted);
      }
    }
    return entries(filter);
  }

  public synchronized List<ReceivedCall> calls() {
    return List.copyOf(calls);
  }

  public synchronized long duplicates() {
    return duplicates;
  }

  public synchronized void clear() {
    entries.clear();
    calls.clear();
    bytes = 0;
    duplicates = 0;
  }
}
