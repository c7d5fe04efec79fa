package dev.sluice.internal.transport;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * A few daemon threads for work that may block. They start on demand and end when idle. A {@code
 * ThreadPoolExecutor}'s thread needs memory to wait, and strands its tasks if it dies for want of
 * it.
 */
public final class Worker implements Executor {
  private static final int MOST_SKIPPABLE_TASKS = 64;
  private static final long IDLE_TIME = SECONDS.toNanos(30);

  private final String threadName;
  private final int maxThreads;

  /** Linked, since an {@code ArrayDeque} that fails to grow loses its content. */
  @SuppressWarnings("JdkObsolete")
  private final Queue<Runnable> tasks = new LinkedList<>();

  private final List<Thread> threads = new ArrayList<>();
  private int idleThreads;
  private boolean shutDown;

  public Worker(String threadName, int maxThreads) {
    this.threadName = threadName;
    this.maxThreads = maxThreads;
  }

  /** Makes a thread that inherits no thread-local, so that it keeps no request's state alive. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /** Discards the task after a shutdown. If this throws, the task will not run. */
  @Override
  public synchronized void execute(Runnable task) {
    if (shutDown) {
      return;
    }
    threads.removeIf(thread -> !thread.isAlive());
    if (idleThreads <= tasks.size() && threads.size() < maxThreads) {
      Thread thread = daemon(threadName, this::work);
      threads.add(thread);
      thread.start();
    }
    tasks.add(task);
    notifyAll();
  }

  /** For tasks that would pile up without end behind a stuck one. Returns false if it skips. */
  @CanIgnoreReturnValue
  public synchronized boolean executeOrSkip(Runnable task) {
    if (tasks.size() >= MOST_SKIPPABLE_TASKS) {
      return false;
    }
    execute(task);
    return true;
  }

  /** Lets the threads end after the tasks that they have, without waiting for that. */
  public synchronized void shutdown() {
    shutDown = true;
    notifyAll();
  }

  /**
   * Lets the tasks run for the grace period, interrupts them, and waits briefly for the threads.
   */
  public void finish(Duration grace) {
    List<Thread> running;
    synchronized (this) {
      running = List.copyOf(threads);
      shutdown();
    }
    join(running, grace.toNanos());
    synchronized (this) {
      tasks.clear();
    }
    running.forEach(Thread::interrupt);
    join(running, MILLISECONDS.toNanos(100));
  }

  /** Waits at most this long for all of them to end. */
  public static void join(List<Thread> running, long nanos) {
    long start = System.nanoTime();
    try {
      for (Thread thread : running) {
        NANOSECONDS.timedJoin(thread, nanos - (System.nanoTime() - start));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private void work() {
    while (runNext()) {
      Thread.interrupted(); // A task's stray interrupt must not fail the next.
    }
  }

  private boolean runNext() {
    try {
      Runnable task = next();
      if (task == null) {
        return false;
      }
      task.run();
    } catch (Throwable fault) {
      // A task passes on its own failure, and the thread must live for the next.
    }
    return true;
  }

  private synchronized @Nullable Runnable next() throws InterruptedException {
    long start = System.nanoTime();
    idleThreads++;
    try {
      for (long left = IDLE_TIME;
          tasks.isEmpty() && !shutDown && left > 0;
          left = IDLE_TIME - (System.nanoTime() - start)) {
        NANOSECONDS.timedWait(this, left);
      }
    } finally {
      idleThreads--;
    }
    if (tasks.isEmpty() && !shutDown) {
      threads.remove(Thread.currentThread());
    }
    return tasks.poll();
  }
}
