package dev.sluice.internal.destination;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.transport.TransportHost;
import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * A standard stream, as it was when the client was built. It writes through {@code System.out},
 * under whose lock no other line of this JVM can cut in.
 */
public final class StandardStream implements LineTarget {
  /** A pipe takes this much in one piece, even if the other stream or another process shares it. */
  private static final int ATOMIC_BYTES = 4096;

  private final PrintStream stream;
  private final int descriptor;
  private final Consumer<String> report;
  private boolean saidBlind;

  private StandardStream(PrintStream stream, int descriptor, Consumer<String> report) {
    this.stream = stream;
    this.descriptor = descriptor;
    this.report = report;
  }

  public static LineTarget stdout(TransportHost host) {
    return new StandardStream(System.out, 1, host::report);
  }

  public static LineTarget stderr(TransportHost host) {
    return new StandardStream(System.err, 2, host::report);
  }

  @Override
  public boolean isTerminal() {
    try {
      String target = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return target.startsWith("/dev/pts/") || target.startsWith("/dev/tty");
    } catch (IOException | UnsupportedOperationException notLinux) {
      return hasConsole();
    }
  }

  @Override
  @SuppressWarnings("ByteBufferBackingArray") // The transport wraps a whole array.
  public void write(ByteBuffer lines, boolean asText) {
    int end = endOfPiece(lines);
    // The flag stays set, so after a failure, ours or the application's, it says nothing.
    boolean canTell = !stream.checkError();
    if (!canTell && !saidBlind) {
      report.accept(
          name()
              + " has failed before, and Java shows no further failure. From now on its lines count as delivered, even if they are lost.");
      saidBlind = true;
    }
    if (asText) {
      stream.print(new String(lines.array(), lines.position(), end - lines.position(), UTF_8));
    } else {
      stream.write(lines.array(), lines.position(), end - lines.position());
    }
    lines.position(end);
    if (stream.checkError() && canTell) { // It flushes, too.
      throw new UncheckedIOException(
          name() + " is closed or cannot be written.", new IOException());
    }
  }

  private String name() {
    return descriptor == 1 ? "Standard output" : "Standard error";
  }

  @Override
  public void close() {}

  /** Returns the end of as many whole lines as are written in one piece, and at least of one. */
  private static int endOfPiece(ByteBuffer lines) {
    int most = Math.min(lines.limit(), lines.position() + ATOMIC_BYTES);
    int end = most;
    while (end > lines.position() && lines.get(end - 1) != '\n') {
      end--;
    }
    if (end == lines.position()) {
      end = most;
      while (lines.get(end - 1) != '\n') {
        end++;
      }
    }
    return end;
  }

  /** From Java 22 there can be a console without a terminal, and a method that tells. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean hasConsole() {
    Console console = System.console();
    try {
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException beforeJava22) {
      return true;
    }
  }
}
