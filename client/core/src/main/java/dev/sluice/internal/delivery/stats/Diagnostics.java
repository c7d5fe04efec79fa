package dev.sluice.internal.delivery.stats;

import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.PrintStream;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Says what goes wrong on standard error, never through a logging framework, which might lead back
 * here. It has its own thread, started on demand, since that stream can block.
 */
public final class Diagnostics implements Consumer<String> {
  /** As it was at the start, since it may later be redirected into a logger. */
  private final PrintStream standardError = System.err;

  private final String prefix;
  private final Worker worker;

  public Diagnostics(String name) {
    this.prefix = "sluice[" + name + "]: ";
    this.worker = new Worker("sluice-reports-" + name, 1);
  }

  /** Part of a message comes from the server, and must not forge a line or steer a terminal. */
  @Override
  public void accept(String message) {
    worker.executeOrSkip(() -> standardError.println(prefix + Text.printable(message)));
  }

  /** Runs the user's listener, which may block or throw, on the same thread. */
  public void call(Runnable listener) {
    worker.executeOrSkip(
        () -> {
          try {
            listener.run();
          } catch (Throwable fault) {
            accept("The loss listener threw " + Text.of(fault));
          }
        });
  }

  public void close() {
    worker.finish(Duration.ofMillis(250));
  }
}
