package dev.sluice.internal.capture;

import dev.sluice.internal.value.Text;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The text of recent stacks. In a storm of errors the same few come again and again, and comparing
 * frames is far cheaper than printing them. A race or a collision only prints one again.
 */
final class PrintedFrames {
  /** So that a vast message does not push the frames out. */
  static final int LINE_BYTES = 16_384;

  private static final int SLOTS = 64;

  // These keep the table within a few megabytes.
  private static final int MOST_FRAMES = 300;
  private static final int LONGEST = 40_000;

  @SuppressWarnings("ArrayRecordComponent") // Never changed.
  private record Known(
      StackTraceElement[] frames, int count, int indent, boolean folded, String text) {}

  private static final @Nullable Known[] KNOWN = new Known[SLOTS];

  private PrintedFrames() {}

  /** Returns the lines of the first so many frames, without ours. It may keep the array. */
  static String of(StackTraceElement[] frames, int count, int indent, boolean folds) {
    if (count == 0) {
      return "";
    }
    int hash =
        31 * (31 * Objects.hashCode(frames[0]) + Objects.hashCode(frames[count / 2])) + count;
    int slot = (hash ^ (hash >>> 16)) & (SLOTS - 1);
    Known known = KNOWN[slot];
    if (known != null
        && known.indent == indent
        && known.folded == folds
        && Arrays.equals(known.frames, 0, known.count, frames, 0, count)) {
      return known.text;
    }
    String text = print(frames, count, indent, folds);
    if (frames.length <= MOST_FRAMES && text.length() <= LONGEST) {
      KNOWN[slot] = new Known(frames, count, indent, folds, text);
    }
    return text;
  }

  /** The first frame, where it was thrown, is never folded. */
  private static String print(StackTraceElement[] frames, int count, int indent, boolean folds) {
    String start = "\t".repeat(indent + 1);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < count; i++) {
      int run = 0;
      while (folds && i > 0 && i + run < count && FrameFilter.isFrameworks(frames[i + run])) {
        run++;
      }
      if (run > 1) {
        // The JDK's own words for frames that are left out, which Error Reporting reads past.
        text.append(start).append("... ").append(run).append(" more\n");
        i += run - 1;
      } else {
        String line = start + "at " + frames[i];
        if (!FrameFilter.isOurLine(line)) {
          text.append(Text.clip(line, LINE_BYTES)).append('\n');
        }
      }
    }
    return text.toString();
  }
}
