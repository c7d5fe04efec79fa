package dev.sluice.internal.delivery.queue;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Lets other threads wake the writer, without a lock and without memory. */
public final class Wakeup {
  /** An {@code Error} can cost a wake-up, which then costs this delay and no more. */
  public static final long LONGEST_SLEEP = SECONDS.toNanos(1);

  /** Set by the first to wake the writer, so that the others skip the system call. */
  private volatile boolean woken;

  private volatile @Nullable Thread writer;

  public void wake() {
    if (!woken) {
      woken = true;
      LockSupport.unpark(writer);
    }
  }

  /**
   * Parks the writer, unless it was woken since the last time. It must look for work afterwards.
   */
  public void await(long nanos) {
    writer = Thread.currentThread();
    if (!woken) {
      LockSupport.parkNanos(this, Math.min(nanos, LONGEST_SLEEP));
    }
    woken = false;
    Thread.interrupted(); // A stray interrupt would turn every park into a spin.
  }
}
