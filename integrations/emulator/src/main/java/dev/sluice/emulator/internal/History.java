package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.ReceivedCall;
import dev.sluice.emulator.ReceivedRead;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The latest entries and calls. Duplicates are recognised for as long as the original is here. */
public final class History {
  private static final int MOST_CALLS = 10_000;

  static final Comparator<LogEntry> QUERY_ORDER =
      Comparator.comparing(EntryKey::timeOf).thenComparing(LogEntry::getInsertId);

  private final Capacity capacity;
  private final Consumer<LogEntry> onStored;

  /** Changed only under the lock, but scanned without it, so that a slow query stalls no write. */
  private final NavigableMap<EntryKey, LogEntry> entries = new ConcurrentSkipListMap<>();

  private final Deque<LogEntry> byArrival = new ArrayDeque<>();
  private final Deque<ReceivedCall> calls = new ArrayDeque<>();

  /** Has its own lock: reads are noted under the script's, which {@code onStored} may ask for. */
  private final Deque<ReceivedRead> reads = new ArrayDeque<>();

  private long bytes;
  private long duplicates;

  public History(Capacity capacity, Consumer<LogEntry> onStored) {
    this.capacity = capacity;
    this.onStored = onStored;
  }

  synchronized void store(List<LogEntry> accepted) {
    for (LogEntry entry : accepted) {
      if (entries.putIfAbsent(EntryKey.of(entry), entry) == null) {
        byArrival.add(entry);
        bytes += entry.getSerializedSize();
        onStored.accept(entry);
      } else {
        duplicates++;
      }
    }
    while (capacity.isExceededBy(byArrival.size(), bytes)) {
      LogEntry oldest = byArrival.remove();
      bytes -= oldest.getSerializedSize();
      entries.remove(EntryKey.of(oldest));
    }
    notifyAll();
  }

  synchronized void note(ReceivedCall call) {
    addLatest(calls, call);
  }

  void note(ReceivedRead read) {
    synchronized (reads) {
      addLatest(reads, read);
    }
  }

  /** Returns the entries that follow a key in a query's order, or all of them. */
  Stream<LogEntry> scan(@Nullable EntryKey after, boolean descending) {
    NavigableMap<EntryKey, LogEntry> ordered = descending ? entries.descendingMap() : entries;
    return (after == null ? ordered : ordered.tailMap(after, false)).values().stream();
  }

  public synchronized List<LogEntry> entries(Predicate<LogEntry> filter) {
    return entries.values().stream().filter(filter).toList();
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

  public List<ReceivedRead> reads() {
    synchronized (reads) {
      return List.copyOf(reads);
    }
  }

  public synchronized long duplicates() {
    return duplicates;
  }

  public synchronized void clear() {
    entries.clear();
    byArrival.clear();
    calls.clear();
    synchronized (reads) {
      reads.clear();
    }
    bytes = 0;
    duplicates = 0;
  }

  private static <T> void addLatest(Deque<T> latest, T call) {
    if (latest.size() == MOST_CALLS) {
      latest.remove();
    }
    latest.add(call);
  }
}
