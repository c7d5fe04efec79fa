package dev.sluice.internal.capture;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Tells how deep the calling thread is inside the user's code that a log call runs, so that code
 * which itself logs can be cut off. It keeps the threads in a table, and so needs no thread-local.
 */
public final class ReentryGuard {
  static final int TOO_DEEP = -1;

  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Thread[].class);
  private static final int SLOTS = 1024;
  private static final int PROBES = 8;

  /**
   * A thread holds one slot for each level. It frees one with a plain store, which unlike a call
   * cannot overflow the stack. The last is for threads that find theirs all taken.
   */
  final @Nullable Thread[] slots = new Thread[SLOTS + PROBES + 1];

  private final int maxDepth;

  public ReentryGuard(int maxDepth) {
    this.maxDepth = maxDepth;
  }

  /** Returns the slot to set to null afterwards, or {@link #TOO_DEEP}. */
  int enter() {
    Thread self = Thread.currentThread();
    int first = (int) ((self.getId() * 0x9E3779B97F4A7C15L) >>> 54);
    int depth = 0;
    for (int i = first; i < first + PROBES; i++) {
      depth += slots[i] == self ? 1 : 0;
    }
    for (int i = first; depth < maxDepth && i < first + PROBES; i++) {
      if (SLOT.compareAndSet(slots, i, (Thread) null, self)) {
        return i;
      }
    }
    return depth < maxDepth ? slots.length - 1 : TOO_DEEP;
  }
}
