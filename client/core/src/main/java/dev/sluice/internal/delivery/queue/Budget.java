package dev.sluice.internal.delivery.queue;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Counts held entries and their bytes, and whether more are taken. All three share one atomic word,
 * so that a reservation sees the limits and the closing at the same instant: once the budget is
 * closed and empty, no entry is on its way in.
 */
public final class Budget {
  private static final int ENTRY_SHIFT = 38;
  private static final long CLOSED = 1L << 62;
  private static final long BYTES = (1L << ENTRY_SHIFT) - 1;

  private final AtomicLong word = new AtomicLong();

  public boolean tryReserve(int weight, Capacity limit) {
    return tryReserve(weight, limit, CLOSED);
  }

  /** For an entry that was accepted before the closing. */
  public boolean tryReserveEvenIfClosed(int weight, Capacity limit) {
    return tryReserve(weight, limit, 0);
  }

  public void release(int entries, long bytes) {
    word.addAndGet(-(((long) entries << ENTRY_SHIFT) + bytes));
  }

  public void close() {
    word.updateAndGet(held -> held | CLOSED);
  }

  public boolean isClosed() {
    return (word.get() & CLOSED) != 0;
  }

  public int entries() {
    return entriesIn(word.get());
  }

  public long bytes() {
    return word.get() & BYTES;
  }

  private boolean tryReserve(int weight, Capacity limit, long refuseIf) {
    while (true) {
      long held = word.get();
      if ((held & refuseIf) != 0
          || entriesIn(held) >= limit.entries()
          || (held & BYTES) + weight > limit.bytes()) {
        return false;
      }
      if (word.compareAndSet(held, held + (1L << ENTRY_SHIFT) + weight)) {
        return true;
      }
    }
  }

  private static int entriesIn(long held) {
    return (int) ((held & ~CLOSED) >>> ENTRY_SHIFT);
  }
}
