package dev.sluice.spring.internal;

import java.util.Deque;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.boot.SpringApplication;

/**
 * The clients that no running application owns: that of a failed start, which must still take
 * Boot's report, and one that stands in. They close when the JVM exits, or when a newer one takes
 * over.
 */
final class Leftovers {
  private static final Deque<Runnable> TASKS = new ConcurrentLinkedDeque<>();
  private static final AtomicBoolean HOOKED = new AtomicBoolean();

  private static volatile Runnable beforeExit = () -> {};

  private Leftovers() {}

  /** They run in this order. */
  static void add(Runnable... tasks) {
    TASKS.addAll(List.of(tasks));
    hook();
  }

  /** Replaces the task that may add a last one. */
  static void beforeExit(Runnable task) {
    beforeExit = task;
    hook();
  }

  static void close() {
    for (Runnable task; (task = TASKS.poll()) != null; ) {
      task.run();
    }
  }

  private static void hook() {
    try {
      if (HOOKED.compareAndSet(false, true)) {
        SpringApplication.getShutdownHandlers()
            .add(
                () -> {
                  beforeExit.run();
                  close();
                });
      }
    } catch (IllegalStateException exitingAlready) {
      close();
    }
  }
}
