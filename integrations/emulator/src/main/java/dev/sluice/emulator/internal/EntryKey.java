package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import java.time.Instant;
import java.util.Comparator;

/** What makes an entry distinct, and its place in the order of a query. */
record EntryKey(Instant time, String insertId, String parent) implements Comparable<EntryKey> {
  private static final Comparator<EntryKey> ORDER =
      Comparator.comparing(EntryKey::time)
          .thenComparing(EntryKey::insertId)
          .thenComparing(EntryKey::parent);

  static EntryKey of(LogEntry entry) {
    return new EntryKey(timeOf(entry), entry.getInsertId(), ServiceRules.parentOf(entry));
  }

  @Override
  public int compareTo(EntryKey other) {
    return ORDER.compare(this, other);
  }

  static Instant timeOf(LogEntry entry) {
    return Instant.ofEpochSecond(
        entry.getTimestamp().getSeconds(), entry.getTimestamp().getNanos());
  }
}
