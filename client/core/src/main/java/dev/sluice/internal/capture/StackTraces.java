package dev.sluice.internal.capture;

import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.StackText;
import dev.sluice.internal.value.Text;
import java.io.PrintWriter;
import java.io.Writer;

/** Prints a throwable as {@code printStackTrace} does, for Error Reporting, but for our frames. */
final class StackTraces {
  /** So that a vast message does not push the frames out. */
  static final int LINE_BYTES = 16_384;

  /** Bounds the time that one throwable may take. */
  private static final int MOST_CHARACTERS = 64 << 20;

  private static final int MOST_STAND_INS = 32;

  record Printed(String text, boolean cut) {}

  private StackTraces() {}

  /** Netty's timeouts and Vert.x's failures have none, nor has an exception that the JIT reuses. */
  static boolean hasFrames(Throwable cause) {
    try {
      return cause.getStackTrace().length > 0;
    } catch (Throwable fault) {
      return false;
    }
  }

  static Printed print(Throwable cause) {
    try {
      String common = CommonThrowables.print(cause);
      if (common != null) {
        return clipped(common, false);
      }
    } catch (Throwable fault) {
      // The general way shows what can be read.
    }
    return printAny(cause);
  }

  static Printed printAny(Throwable cause) {
    Lines lines = new Lines();
    try {
      cause.printStackTrace(lines);
    } catch (Throwable fault) {
      if (lines.isFull()) {
        lines.text.append(Text.CUT);
      } else {
        lines.text.setLength(0);
        standInFor(cause, 0).printStackTrace(lines);
      }
    }
    return clipped(lines.text.toString(), lines.cut || lines.isFull());
  }

  private static Printed clipped(String text, boolean cut) {
    return new Printed(
        StackText.clip(text, Limits.ENTRY_BYTES), cut || !Text.fits(text, Limits.ENTRY_BYTES));
  }

  /** Copies what can be read of a chain in which some method throws. */
  private static Throwable standInFor(Throwable original, int depth) {
    String caption;
    try {
      caption = original.toString();
    } catch (Throwable fault) {
      caption = original.getClass().getName() + ": " + Text.unreadable(fault);
    }
    Throwable standIn = new StandIn(caption);
    try {
      standIn.setStackTrace(original.getStackTrace());
      Throwable cause = depth < MOST_STAND_INS ? original.getCause() : null;
      standIn.initCause(cause == null ? null : standInFor(cause, depth + 1));
    } catch (Throwable unreadableToo) {
      // What was copied so far stands.
    }
    return standIn;
  }

  private static final class StandIn extends Throwable {
    StandIn(String caption) {
      super(caption);
    }

    @Override
    @SuppressWarnings("OverrideThrowableToString") // The line must name the original's class.
    public String toString() {
      return String.valueOf(getMessage());
    }
  }

  /** Collects the lines, and thins them out whenever an entry could not hold them. */
  private static final class Lines extends PrintWriter {
    final StringBuilder text = new StringBuilder();
    boolean cut;
    private long characters;
    private boolean skippingLine;

    Lines() {
      super(Writer.nullWriter());
    }

    boolean isFull() {
      return characters > MOST_CHARACTERS;
    }

    /** A part may be many lines, as is a message with Reactor's traceback. */
    @Override
    public void write(String part, int offset, int length) {
      int end = offset + length;
      for (int from = offset; from < end; ) {
        if (isFull()) {
          throw new IllegalStateException("full");
        }
        int lineEnd = part.indexOf('\n', from);
        int to = lineEnd < 0 || lineEnd > end ? end : lineEnd;
        String line = part.substring(from, Math.min(to, from + LINE_BYTES + 1));
        characters += line.length() + 1;
        skippingLine = Frames.isOurLine(line);
        cut |= !Text.fits(line, LINE_BYTES);
        text.append(skippingLine ? "" : Text.clip(line, LINE_BYTES));
        if (to < end) {
          println();
        }
        from = to + 1;
      }
    }

    @Override
    public void write(char[] part, int offset, int length) {
      write(new String(part, offset, length));
    }

    @Override
    public void write(int character) {
      write(String.valueOf((char) character));
    }

    @Override
    public void println() {
      text.append(skippingLine ? "" : "\n");
      skippingLine = false;
      if (text.length() > 4 * Limits.ENTRY_BYTES) {
        cut = true;
        text.replace(0, text.length(), StackText.clip(text.toString(), Limits.ENTRY_BYTES));
      }
    }
  }
}
