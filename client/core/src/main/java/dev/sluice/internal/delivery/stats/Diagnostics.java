package dev.sluice.internal.delivery.stats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;

/**
 * Says what goes wrong on standard error, never through a logging framework, which might lead back
 * here. It has its own thread, started on demand, since that stream can block.
 */
public final class Diagnostics {
  private static final int PRINT_ATTEMPTS = 50;

  /** Redacts what Sluice says itself, which may quote a server or an exception. */
  public final UnaryOperator<String> masker;

  private final PrintStream standardError;
  private final String prefix;
  private final Worker worker;

  public Diagnostics(String name, PrintStream standardError, UnaryOperator<String> masker) {
    this.standardError = standardError;
    this.masker = masker;
    this.prefix = "sluice[" + name + "]: ";
    this.worker = new Worker("sluice-reports-" + name, 1);
  }

  public void report(String message) {
    worker.executeOrSkip(() -> print(message));
  }

  /** Also runs the user's listener, which may block or throw. False if too many are waiting. */
  boolean report(String message, Runnable listener) {
    return worker.executeOrSkip(
        () -> {
          print(message);
          try {
            listener.run();
          } catch (Throwable fault) {
            print("The loss listener threw " + Text.of(fault));
          }
        });
  }

  /** Runs the task after the reports so far. */
  public void then(Runnable task) {
    worker.execute(task);
  }

  public void close() {
    worker.finish(Duration.ofMillis(250));
  }

  /** Part of a message comes from the server, and must not forge a line or steer a terminal. */
  private void print(String message) {
    for (int attempt = 0; attempt < PRINT_ATTEMPTS; attempt++) {
      try {
        standardError.println(prefix + Text.printable(masker.apply(message)));
        return;
      } catch (OutOfMemoryError shortage) {
        LockSupport.parkNanos(MILLISECONDS.toNanos(100));
      }
    }
  }
}
