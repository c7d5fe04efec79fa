package dev.sluice.emulator.internal;

/** A bound on a number of entries, and on their encoded size. */
public record Capacity(int entries, long bytes) {
  boolean isExceededBy(int someEntries, long someBytes) {
    return someEntries > entries || someBytes > bytes;
  }
}
