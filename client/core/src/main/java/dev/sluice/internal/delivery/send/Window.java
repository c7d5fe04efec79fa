package dev.sluice.internal.delivery.send;

/**
 * How many bytes may be in flight. Calls share the line, so on a slow one too many would all miss
 * their deadline, again and again. It aims at what gets through in a third of that time.
 */
final class Window {
  private static final long FIRST = 2 << 20;
  private static final long LEAST = 32 << 10;
  private static final int GROWTH = 4;

  private long bytes = FIRST;

  long bytes() {
    return bytes;
  }

  /** At least two calls share the window, so that one can be prepared while the other travels. */
  long batchBytes() {
    return bytes / 2;
  }

  /**
   * Learns from an attempt that has ended.
   *
   * @param load the bytes that were in flight, its own among them
   * @param passed the bytes that were answered while it was in flight, its own among them
   */
  void note(long load, long passed, long nanos, long timeout, boolean answered) {
    long carried = (long) (passed * (timeout / 3.0) / Math.max(1, nanos));
    if (nanos > timeout / 2) {
      bytes = Math.max(LEAST, answered ? carried : Math.min(bytes, load / 8));
    } else if (answered) {
      // It grows only as far as it is used, and an unused one falls back: the line may have
      // changed.
      long proven = Math.min(carried, GROWTH * load);
      bytes = Math.max(proven, Math.min(bytes, Math.max(FIRST, GROWTH * load)));
    }
  }
}
