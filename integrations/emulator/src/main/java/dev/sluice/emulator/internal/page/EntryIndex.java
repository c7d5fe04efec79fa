package dev.sluice.emulator.internal.page;

import com.google.logging.v2.LogEntry;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The latest entries to arrive, bounded by count and by encoded bytes. Thread-safe. */
public final class EntryIndex {
  private final int maxEntries;
  private final long maxBytes;
  private final Deque<Stored> entries = new ArrayDeque<>();
  private long bytes;
  private long newest;

  /** Grouping is the costly step, so each snapshot starts from the one before. */
  private volatile Snapshot latest = Snapshot.EMPTY;

  public EntryIndex(int maxEntries, long maxBytes) {
    this.maxEntries = maxEntries;
    this.maxBytes = maxBytes;
  }

  public synchronized void add(LogEntry entry) {
    entries.add(Stored.of(++newest, entry));
    bytes += entry.getSerializedSize();
    while (entries.size() > maxEntries || bytes > maxBytes) {
      bytes -= entries.remove().entry().getSerializedSize();
    }
  }

  int capacity() {
    return maxEntries;
  }

  synchronized long newest() {
    return newest;
  }

  synchronized Optional<Stored> find(long id) {
    return entries.stream().filter(stored -> stored.id() == id).findFirst();
  }

  synchronized List<Stored> after(long id) {
    return entries.stream().filter(stored -> stored.id() > id).toList();
  }

  /** Groups outside the lock, so that a reader does not hold up the calls that write. */
  Snapshot snapshot(long upTo) {
    long last;
    long forgotten;
    Stored[] copy;
    synchronized (this) {
      last = Math.min(upTo, newest);
      forgotten = Math.min(last, newest - entries.size());
      Snapshot known = latest;
      if (known.newest() == last && known.forgotten() == forgotten) {
        return known;
      }
      copy = entries.toArray(Stored[]::new);
    }
    List<Stored> included = Arrays.asList(copy).subList(0, (int) (last - forgotten));
    Snapshot snapshot = latest.movedTo(forgotten, included);
    latest = snapshot;
    return snapshot;
  }
}
