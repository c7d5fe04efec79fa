package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.emulator.LoggingEmulator;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;

/** The runnable jar: listens, and prints what it stores until it is stopped. */
public final class Main {
  private static final String USAGE =
      "Usage: java -jar emulator.jar [PORT]   (default 8085; 0 for any free one)";

  private Main() {}

  @SuppressWarnings("FutureReturnValueIgnored") // The timer's thread keeps the process alive.
  public static void main(String[] arguments) {
    if (arguments.length == 1 && Set.of("-h", "--help").contains(arguments[0])) {
      System.out.println(USAGE);
      return;
    }
    LivePrinter printer = new LivePrinter(System.out::print);
    try {
      LoggingEmulator emulator =
          LoggingEmulator.builder().port(portOf(arguments)).onStored(printer::add).start();
      System.out.println("Listening. Point a service here with:");
      new TreeMap<>(emulator.environment())
          .forEach((name, value) -> System.out.println("  export " + name + "=" + value));
    } catch (IllegalArgumentException | UncheckedIOException failure) {
      System.err.println(failure.getMessage() + "\n" + USAGE);
      System.exit(2);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(printer::flush));
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(printer::tick, 0, 300, MILLISECONDS);
  }

  private static int portOf(String[] arguments) {
    String given = String.join(" ", arguments);
    if (!given.matches("[0-9]{0,5}")) {
      throw new IllegalArgumentException("Not a port: " + given);
    }
    return given.isEmpty() ? 8085 : Integer.parseInt(given);
  }
}
