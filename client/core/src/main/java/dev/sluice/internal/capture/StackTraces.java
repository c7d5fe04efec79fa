package dev.sluice.internal.capture;

import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.io.PrintWriter;
import java.io.Writer;

/** Prints a throwable as {@code printStackTrace} does, for Error Reporting, but for our frames. */
final class StackTraces {
  /** So that a vast message does not push the frames out. */
  private static final int LINE_BYTES = 16_384;

  private StackTraces() {}

  /** Netty's timeouts and Vert.x's failures have none, nor has an exception that the JIT reuses. */
  static boolean hasFrames(Throwable cause) {
    try {
      return cause.getStackTrace().length > 0;
    } catch (Throwable fault) {
      return false;
    }
  }

  static String print(Throwable cause) {
    Lines lines = new Lines();
    try {
      cause.printStackTrace(lines);
    } catch (Throwable fault) {
      if (lines.text.isEmpty()) {
        printWithoutMessage(cause, fault, lines);
      } else {
        lines.text.append(lines.isFull() ? Text.CUT : Text.unreadable(fault));
      }
    }
    return lines.text.toString();
  }

  private static void printWithoutMessage(Throwable cause, Throwable fault, Lines lines) {
    Throwable standIn =
        new Throwable() {
          @Override
          @SuppressWarnings("OverrideThrowableToString") // The line must name the original's class.
          public String toString() {
            return cause.getClass().getName() + ": " + Text.unreadable(fault);
          }
        };
    try {
      standIn.setStackTrace(cause.getStackTrace());
      standIn.printStackTrace(lines);
    } catch (Throwable again) {
      lines.text.append(standIn);
    }
  }

  /** Collects the lines, and ends the printing by throwing once an entry could hold no more. */
  private static final class Lines extends PrintWriter {
    final StringBuilder text = new StringBuilder();
    private boolean skippingLine;

    Lines() {
      super(Writer.nullWriter());
    }

    boolean isFull() {
      return text.length() > Limits.ENTRY_BYTES;
    }

    @Override
    public void write(String part, int offset, int length) {
      if (isFull()) {
        throw new IllegalStateException("full");
      }
      String line = part.substring(offset, offset + Math.min(length, LINE_BYTES + 1));
      skippingLine = Frames.isOurLine(line);
      text.append(skippingLine ? "" : Text.clip(line, LINE_BYTES));
    }

    @Override
    public void write(char[] part, int offset, int length) {
      write(new String(part, offset, Math.min(length, LINE_BYTES + 1)));
    }

    @Override
    public void write(int character) {
      write(String.valueOf((char) character));
    }

    @Override
    public void println() {
      text.append(skippingLine ? "" : "\n");
      skippingLine = false;
    }
  }
}
