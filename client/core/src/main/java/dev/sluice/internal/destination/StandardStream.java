package dev.sluice.internal.destination;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Console;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * A standard stream, as it was when the client was built. It writes through {@code System.out},
 * under whose lock no other line of this JVM can cut in.
 */
public final class StandardStream implements LineTarget {
  /** A pipe takes this much in one piece, even if the other stream or another process shares it. */
  private static final int ATOMIC_BYTES = 4096;

  private final PrintStream stream;
  private final int descriptor;

  private StandardStream(PrintStream stream, int descriptor) {
    this.stream = stream;
    this.descriptor = descriptor;
  }

  public static LineTarget stdout() {
    return new StandardStream(System.out, 1);
  }

  public static LineTarget stderr() {
    return new StandardStream(System.err, 2);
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
  public void write(ByteBuffer lines) {
    writePiece(lines, false);
  }

  @Override
  public void print(ByteBuffer lines) {
    writePiece(lines, true);
  }

  @SuppressWarnings("ByteBufferBackingArray") // The transport wraps a whole array.
  private void writePiece(ByteBuffer lines, boolean asText) {
    int end = endOfPiece(lines);
    // An earlier failure, ours or the application's, says nothing about this write.

    boolean canTell = !stream.checkError() || ErrorFlag.clear(stream);
    if (asText) {
      stream.print(new String(lines.array(), lines.position(), end - lines.position(), UTF_8));
    } else {
      stream.write(lines.array(), lines.position(), end - lines.position());
    }
    lines.position(end);
    if (stream.checkError() && canTell) { // It flushes, too.
      throw new UncheckedIOException(
          "Standard " + (descriptor == 1 ? "output" : "error") + " is closed or cannot be written.",
          new IOException());
    }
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
