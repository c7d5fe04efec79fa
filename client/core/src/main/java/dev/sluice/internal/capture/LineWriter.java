package dev.sluice.internal.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.Severity;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.Writer;

/**
 * Logs each line that is written to it. An endless line is logged in pieces, to bound the memory.
 */
public final class LineWriter extends Writer {
  private static final int MOST_CHARACTERS = 65_536;

  private final LoggerState source;
  private final Severity severity;
  private final StringBuilder line = new StringBuilder();

  public LineWriter(LoggerState source, Severity severity) {
    this.source = source;
    this.severity = severity;
  }

  /** Returns a stream that reads its bytes as UTF-8. */
  public PrintStream asPrintStream() {
    return new PrintStream(new Decoder(), false, UTF_8);
  }

  @Override
  public synchronized void write(char[] text, int offset, int length) {
    for (int i = offset; i < offset + length; i++) {
      if (text[i] != '\n') {
        line.append(text[i]);
      }
      if (text[i] == '\n'
          || (line.length() >= MOST_CHARACTERS && !Character.isHighSurrogate(text[i]))) {
        endLine();
      }
    }
  }

  /** Keeps an unfinished line, since callers flush in the middle of one. */
  @Override
  public void flush() {}

  @Override
  public synchronized void close() {
    endLine();
  }

  private void endLine() {
    String text = line.toString().stripTrailing();
    line.setLength(0);
    if (!text.isEmpty()) {
      Draft.start(source, severity).log(text);
    }
  }

  /** Only its {@code PrintStream} calls it, under that one's lock. */
  private final class Decoder extends OutputStream {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

    @Override
    public void write(int next) {
      boolean startsCharacter = (next & 0xC0) != 0x80;
      if (bytes.size() >= MOST_CHARACTERS + (startsCharacter ? 0 : 3)) {
        passOn();
      }
      bytes.write(next);
      if (next == '\n') {
        passOn();
      }
    }

    @Override
    public void close() {
      passOn();
      LineWriter.this.close();
    }

    private void passOn() {
      char[] text = bytes.toString(UTF_8).toCharArray();
      bytes.reset();
      LineWriter.this.write(text, 0, text.length);
    }
  }
}
