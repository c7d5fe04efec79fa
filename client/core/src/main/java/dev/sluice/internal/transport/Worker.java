package dev.sluice.internal.transport;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.time.Duration;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;

/** A few daemon threads for work that may block. They start on demand and end when idle. */
public final class Worker implements Executor {
  private static final int MOST_SKIPPABLE_TASKS = 64;

  private final ThreadPoolExecutor pool;
  private final Queue<Thread> threads = new ConcurrentLinkedQueue<>();

  public Worker(String threadName, int threadCount) {
    ThreadFactory factory =
        task -> {
          Thread thread = daemon(threadName, task);
          threads.removeIf(old -> old.getState() == Thread.State.TERMINATED);
          threads.add(thread);
          return thread;
        };
    this.pool =
        new ThreadPoolExecutor(
            threadCount,
            threadCount,
            30,
            SECONDS,
            new LinkedBlockingQueue<>(),
            factory,
            new ThreadPoolExecutor.DiscardPolicy());
    pool.allowCoreThreadTimeOut(true);
  }

  /** Makes a thread that inherits no thread-local, so that it keeps no request's state alive. */
  public static Thread daemon(String name, Runnable task) {
    Thread thread = new Thread(null, task, name, 0, false);
    thread.setDaemon(true);
    return thread;
  }

  /** Discards the task once the worker has finished. */
  @Override
  public void execute(Runnable task) {
    pool.execute(task);
  }

  /** For tasks that would pile up without end behind a stuck one. */
  public void executeOrSkip(Runnable task) {
    if (pool.getQueue().size() < MOST_SKIPPABLE_TASKS) {
      pool.execute(task);
    }
  }

  /** Lets the threads end after the tasks that they have, without waiting for that. */
  public void shutdown() {
    pool.shutdown();
  }

  /**
   * Lets the tasks run for the grace period, interrupts them, and waits briefly for the threads.
   */
  public void finish(Duration grace) {
    pool.shutdown();
    try {
      if (!pool.awaitTermination(grace.toNanos(), NANOSECONDS)) {
        pool.shutdownNow();
      }
      for (Thread thread : threads) {
        thread.join(100);
      }
    } catch (InterruptedException interrupted) {
      pool.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }
}
