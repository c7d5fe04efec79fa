package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds an exiting JVM until the pending entries are sent. It leaves the client open, since the JVM
 * runs all hooks at once and the application's own may still be logging.
 */
final class ExitHook {
  private static final String THREAD_NAME = "sluice-exit";

  /** Other hooks cannot be told from threads that never end, so silence has to stand for done. */
  private static final long QUIET_PERIOD = SECONDS.toNanos(2);

  private static final long POLL = MILLISECONDS.toNanos(10);

  /** What is kept of the timeout for reporting the unsent and handing it to the fallback. */
  private static final long LAST_STRETCH = SECONDS.toNanos(1);

  private final Deliveries deliveries;
  private final long timeout;
  private final Thread thread;

  private ExitHook(Deliveries deliveries, long timeout) {
    this.deliveries = deliveries;
    this.timeout = timeout;
    this.thread = Worker.daemon(THREAD_NAME, this::run);
  }

  /** Returns null if the JVM is exiting already. */
  static @Nullable ExitHook install(Deliveries deliveries, Duration timeout) {
    ExitHook hook = new ExitHook(deliveries, Nanos.of(timeout));
    try {
      Runtime.getRuntime().addShutdownHook(hook.thread);
      return hook;
    } catch (IllegalStateException exiting) {
      deliveries.hurry(hook.timeout);
      return null;
    }
  }

  void uninstall() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException exiting) {
      LockSupport.unpark(thread);
    }
  }

  private void run() {
    deliveries.hurry(timeout);
    long start = System.nanoTime();
    long closeAt = timeout - Math.min(timeout / 2, LAST_STRETCH);
    long lastActivity = 0;
    long offered = deliveries.stats().offered();
    long now = 0;
    while (now < closeAt && !deliveries.isClosing()) {
      LockSupport.parkNanos(POLL); // First, since the JVM may still be starting the other hooks.
      now = System.nanoTime() - start;
      boolean othersMayLog = now - lastActivity < QUIET_PERIOD && isApplicationRunning();
      long offeredNow = deliveries.stats().offered();
      if (offeredNow != offered) {
        offered = offeredNow;
        lastActivity = now;
      } else if (!othersMayLog && !deliveries.hasPending()) {
        awaitLossReports();
        return;
      }
    }
    deliveries.close(Duration.ofNanos(Math.max(0, timeout - now)));
  }

  private void awaitLossReports() {
    try {
      if (!deliveries
          .reportLosses()
          .await(LAST_STRETCH, java.util.concurrent.TimeUnit.NANOSECONDS)) {
        deliveries.close(Duration.ZERO);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static boolean isApplicationRunning() {
    return Thread.getAllStackTraces().entrySet().stream()
        .anyMatch(
            thread ->
                !thread.getKey().isDaemon()
                    && Stream.of(thread.getValue()).noneMatch(ExitHook::isExit));
  }

  /** The thread that began the exit only waits for the hooks. */
  private static boolean isExit(StackTraceElement frame) {
    return frame.getClassName().equals("java.lang.Shutdown");
  }
}
