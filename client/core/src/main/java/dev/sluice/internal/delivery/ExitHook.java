package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Holds an exiting JVM until the pending entries are sent. It leaves the client open, since the JVM
 * runs all hooks at once and the application's own may still be logging.
 */
final class ExitHook {
  /** Other hooks cannot be told from threads that never end, so silence has to stand for done. */
  private static final long QUIET_PERIOD = SECONDS.toNanos(2);

  private static final long POLL = MILLISECONDS.toNanos(10);

  /** What is kept of the timeout for reporting the unsent and handing it to the fallback. */
  private static final long LAST_STRETCH = SECONDS.toNanos(1);

  private final List<Delivery> deliveries;
  private final Runnable beforeEnd;
  private final Consumer<Duration> close;
  private final long timeout;
  private final Thread thread = Worker.daemon("sluice-exit", this::run);

  ExitHook(
      List<Delivery> deliveries, Runnable beforeEnd, Consumer<Duration> close, Duration timeout) {
    this.deliveries = deliveries;
    this.beforeEnd = beforeEnd;
    this.close = close;
    this.timeout = Nanos.of(timeout);
  }

  /** Returns what uninstalls it. */
  Runnable install() {
    try {
      Runtime.getRuntime().addShutdownHook(thread);
    } catch (IllegalStateException exiting) {
      deliveries.forEach(delivery -> delivery.hurry(timeout));
    }
    return this::uninstall;
  }

  private void uninstall() {
    try {
      Runtime.getRuntime().removeShutdownHook(thread);
    } catch (IllegalStateException exiting) {
      LockSupport.unpark(thread);
    }
  }

  private void run() {
    deliveries.forEach(delivery -> delivery.hurry(timeout));
    long start = System.nanoTime();
    long closeAt = timeout - Math.min(timeout / 2, LAST_STRETCH);
    long lastActivity = 0;
    long offered = offered();
    long now = 0;
    while (now < closeAt && !deliveries.get(0).intake.isClosed()) {
      LockSupport.parkNanos(POLL); // First, since the JVM may still be starting the other hooks.
      now = System.nanoTime() - start;
      boolean othersMayLog = now - lastActivity < QUIET_PERIOD && isApplicationRunning();
      long offeredNow = offered();
      if (offeredNow != offered) {
        offered = offeredNow;
        lastActivity = now;
      } else if (!othersMayLog && deliveries.stream().noneMatch(Delivery::hasPending)) {
        beforeEnd.run();
        if (offered() == offered) {
          awaitLossReports();
          return;
        }
        offered = offered();
      }
    }
    close.accept(Duration.ofNanos(Math.max(0, timeout - now)));
  }

  private long offered() {
    return deliveries.stream().mapToLong(delivery -> delivery.intake.stats().offered()).sum();
  }

  private void awaitLossReports() {
    CountDownLatch done = new CountDownLatch(deliveries.size());
    deliveries.forEach(delivery -> delivery.reportLosses(done));
    try {
      if (!done.await(LAST_STRETCH, NANOSECONDS)) {
        close.accept(Duration.ZERO);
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
