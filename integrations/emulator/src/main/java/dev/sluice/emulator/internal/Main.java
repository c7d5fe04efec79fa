package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.internal.page.EntryIndex;
import dev.sluice.emulator.internal.page.PageServer;
import java.io.UncheckedIOException;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executors;

/** The runnable jar: listens, and shows what it stores on a page and on standard output. */
public final class Main {
  private static final String USAGE =
      """
      Usage: java -jar emulator.jar [PORT]
      Serves gRPC on PORT, by default 8085, and a page on the next port. With 0, both are free ones.""";
  private static final int MOST_ENTRIES = 100_000;
  private static final long MOST_BYTES = 64 << 20;

  private Main() {}

  @SuppressWarnings("FutureReturnValueIgnored") // The timer's thread keeps the process alive.
  public static void main(String[] arguments) {
    if (arguments.length == 1 && Set.of("-h", "--help").contains(arguments[0])) {
      System.out.println(USAGE);
      return;
    }
    // The jar does without Unsafe, which Netty would otherwise remark on.
    System.setProperty("io.grpc.netty.shaded.io.netty.noUnsafe", "true");
    LivePrinter printer =
        new LivePrinter(new Transcript(false, " (see the page)"), System.out::print);
    EntryIndex index = new EntryIndex(MOST_ENTRIES, MOST_BYTES);
    try {
      int port = portOf(arguments);
      LoggingEmulator emulator =
          LoggingEmulator.builder()
              .port(port)
              .history(MOST_ENTRIES, MOST_BYTES)
              .onStored(
                  entry -> {
                    index.add(entry);
                    printer.add(entry);
                  })
              .start();
      StringBuilder exports = new StringBuilder();
      new TreeMap<>(emulator.environment())
          .forEach((name, value) -> exports.append("  export " + name + "=" + value + "\n"));
      PageServer page = servePage(port == 0 ? 0 : port + 1, index, emulator);
      System.out.println("See the entries at " + page.address());
      System.out.print("Listening. Point a service here with:\n" + exports);
    } catch (IllegalArgumentException | UncheckedIOException failure) {
      System.err.println(failure.getMessage() + "\n" + USAGE);
      System.exit(2);
    }
    Runtime.getRuntime().addShutdownHook(new Thread(printer::flush));
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(printer::tick, 0, 300, MILLISECONDS);
  }

  /** Only the gRPC port was asked for, so trouble with the next one must not stop the emulator. */
  private static PageServer servePage(int port, EntryIndex index, LoggingEmulator emulator) {
    // Without it, the JDK's server holds a response's body back until its head is acknowledged.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      return PageServer.start(port, index, emulator.environment());
    } catch (UncheckedIOException | IllegalArgumentException unavailable) {
      System.out.println("Port " + port + " is not available, so the page takes a free one.");
      return PageServer.start(0, index, emulator.environment());
    }
  }

  private static int portOf(String[] arguments) {
    String given = String.join(" ", arguments);
    if (!given.matches("[0-9]{0,5}")) {
      throw new IllegalArgumentException("Not a port: " + given);
    }
    return given.isEmpty() ? 8085 : Integer.parseInt(given);
  }
}
