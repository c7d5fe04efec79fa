package dev.sluice.internal.delivery.queue;

import dev.sluice.internal.config.Checks;
import org.jspecify.annotations.Nullable;

/** A number of entries and of bytes. */
public record Capacity(int entries, long bytes) {
  public static final int MOST_ENTRIES = (1 << 24) - 1;
  public static final long MOST_BYTES = (1L << 37) - 1;

  private static final int BATCH_ENTRIES = 4096;

  /** An entry encodes to at most four times its weight, so a request stays below 10 MiB. */
  private static final long BATCH_BYTES = 2 << 20;

  public static int requireEntries(String setting, long entries) {
    Checks.within(setting, entries, 1, MOST_ENTRIES);
    return (int) entries;
  }

  public static long requireBytes(String setting, long bytes) {
    Checks.within(setting, bytes, 4096, MOST_BYTES);
    return bytes;
  }

  public boolean holds(long someEntries, long someBytes) {
    return someEntries <= entries && someBytes <= bytes;
  }

  /** Returns what entries below WARNING may fill. */
  Capacity ordinary() {
    return new Capacity(entries - entries / 8, ordinaryBytes());
  }

  public long ordinaryBytes() {
    return bytes - bytes / 8;
  }

  /**
   * Returns a batch size that this queue can fill, and several times over unless told otherwise.
   */
  public Capacity batch(@Nullable Integer wantedEntries) {
    int count = wantedEntries != null ? wantedEntries : Math.min(BATCH_ENTRIES, entries / 4);
    return new Capacity(
        Math.max(1, Math.min(count, ordinary().entries())), Math.min(BATCH_BYTES, bytes / 4));
  }
}
