package dev.sluice.internal.pipeline;

import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Says what goes wrong on standard error, never through a logging framework, which might lead back
 * here. It has its own thread, started on demand, since that stream can block.
 */
final class Diagnostics implements Consumer<String> {
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}]");

  private final String prefix;
  private final Worker worker;

  Diagnostics(String name) {
    this.prefix = "sluice[" + name + "]: ";
    this.worker = new Worker("sluice-reports-" + name, 1);
  }

  /** Part of a message comes from the server, and must not forge a line or steer a terminal. */
  @Override
  public void accept(String message) {
    worker.executeOrSkip(
        () -> System.err.println(prefix + CONTROLS.matcher(message).replaceAll(" ")));
  }

  /** Runs the user's listener, which may block or throw, on the same thread. */
  void call(Runnable listener) {
    worker.executeOrSkip(
        () -> {
          try {
            listener.run();
          } catch (Throwable fault) {
            accept("The loss listener threw " + Text.of(fault));
          }
        });
  }

  void close() {
    worker.finish(Duration.ofMillis(250));
  }
}
