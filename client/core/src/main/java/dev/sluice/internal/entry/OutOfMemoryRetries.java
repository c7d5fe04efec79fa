package dev.sluice.internal.entry;

/**
 * Tells a passing shortage of memory from an entry that is itself the cause, and that must not hold
 * up the others for good. It needs no memory.
 */
public final class OutOfMemoryRetries {
  /**
   * For a batch too. Were its limit lower, it would fail whole before the one entry is given up.
   */
  public static final int MOST_TRIES = 5;

  private long sequence = -1;
  private int tries;

  /** Notes that the work on the entry ran out of memory. */
  public synchronized boolean isWorthAnotherTry(Entry entry) {
    tries = entry.sequence() == sequence ? tries + 1 : 1;
    sequence = entry.sequence();
    return tries < MOST_TRIES;
  }
}
