package dev.sluice.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import java.util.function.Consumer;

/** Replaces a standard stream until it is closed. */
public final class CapturedOutput implements AutoCloseable {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Runnable restore;

  private CapturedOutput(PrintStream original, Consumer<PrintStream> set) {
    this.restore = () -> set.accept(original);
    set.accept(new PrintStream(bytes, true, UTF_8));
  }

  public static CapturedOutput ofStandardError() {
    return new CapturedOutput(System.err, System::setErr);
  }

  public static CapturedOutput ofStandardOutput() {
    return new CapturedOutput(System.out, System::setOut);
  }

  public List<String> lines() {
    return bytes.toString(UTF_8).lines().toList();
  }

  /** Returns the lines that the client of this name reported. */
  public List<String> reportsOf(String client) {
    return lines().stream().filter(line -> line.startsWith("sluice[" + client + "/")).toList();
  }

  @Override
  public void close() {
    restore.run();
  }
}
