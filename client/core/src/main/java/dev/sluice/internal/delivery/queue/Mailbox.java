package dev.sluice.internal.delivery.queue;

import java.util.Queue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * How other threads reach the writer: they wake it, or post a task for it. Neither takes a lock.
 * Each task stands for a waiter, a subscriber or a call, which bounds their number.
 */
public final class Mailbox {
  private static final int CLOSED = -1;

  private final Queue<Runnable> tasks = new MpscUnboundedAtomicArrayQueue<>(256);

  /** Tasks accepted and not yet run, or {@link #CLOSED}. */
  private final AtomicInteger accepted = new AtomicInteger();

  /** Set by the first to wake the writer, so that the others skip the system call. */
  private final AtomicBoolean woken = new AtomicBoolean();

  private volatile @Nullable Thread reader;

  /** Returns true if the task will run, and false if the writer has stopped. */
  public boolean post(Runnable task) {
    if (accepted.getAndUpdate(count -> count == CLOSED ? CLOSED : count + 1) == CLOSED) {
      return false;
    }
    tasks.add(task);
    wake();
    return true;
  }

  public void wake() {
    if (!woken.get() && woken.compareAndSet(false, true)) {
      LockSupport.unpark(reader);
    }
  }

  /** Runs the tasks posted so far; later ones wake the writer again. */
  public void runTasks() {
    woken.set(false);
    for (int left = accepted.get(); left > 0; left--) {
      Runnable task = tasks.poll();
      if (task == null) {
        return;
      }
      accepted.decrementAndGet();
      task.run();
    }
  }

  /** Parks the writer, unless it was woken since it last ran its tasks. */
  public void await(long nanos) {
    reader = Thread.currentThread();
    if (!woken.get()) {
      LockSupport.parkNanos(this, nanos);
    }
    Thread.interrupted(); // A stray interrupt would turn every park into a spin.
  }

  /** Fails while a task is still to run. */
  public boolean tryClose() {
    return accepted.compareAndSet(0, CLOSED);
  }
}
