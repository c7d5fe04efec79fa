package dev.sluice.cli.doctor;

import dev.sluice.internal.transport.Worker;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Bounds the wait for blocking code that has long timeouts and retries of its own. */
final class Deadline {
  /** For each of metadata, token and connection, so that a dead endpoint is known within 30 s. */
  static final Duration PATIENCE = Duration.ofSeconds(8);

  private Deadline() {}

  static <T> T within(Duration limit, Callable<T> work)
      throws InterruptedException, ExecutionException, TimeoutException {
    FutureTask<T> task = new FutureTask<>(work);
    Worker.daemon("sluice-doctor", task).start();
    try {
      return task.get(limit.toNanos(), TimeUnit.NANOSECONDS);
    } finally {
      task.cancel(true);
    }
  }
}
