package dev.sluice.internal.capture;

import dev.sluice.internal.value.ClassCache;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts together what {@code printStackTrace} would print, from the {@link PrintedFrames}. It leaves
 * to that method whatever is unusual: an override, a cycle, or a chain or a message of great
 * length.
 */
final class CommonThrowables {
  private static final int MOST_THROWABLES = 16;
  private static final int MOST_FRAMES = 1024;
  private static final ClassCache<Boolean> PRINTS_AS_USUAL =
      new ClassCache<>(CommonThrowables::printsAsUsual);

  private final List<String> parts = new ArrayList<>(16);
  private final Throwable[] seen = new Throwable[MOST_THROWABLES];
  private int count;

  private CommonThrowables() {}

  /** Returns null if the throwable is unusual. It throws what the throwable's methods do. */
  static @Nullable String print(Throwable throwable) {
    CommonThrowables printer = new CommonThrowables();
    return printer.add(throwable, "", 0, new StackTraceElement[0])
        ? String.join("", printer.parts)
        : null;
  }

  private boolean add(
      Throwable throwable, String label, int indent, StackTraceElement[] enclosing) {
    if (!isNew(throwable) || !PRINTS_AS_USUAL.get(throwable.getClass())) {
      return false;
    }
    String caption = throwable.toString();
    StackTraceElement[] frames = throwable.getStackTrace();
    if (caption == null
        || caption.length() > StackTraces.LINE_BYTES / 4
        || Frames.mayHaveOurLine(caption)
        || frames.length > MOST_FRAMES) {
      return false;
    }
    int shared = sharedFrames(frames, enclosing);
    String tabs = "\t".repeat(indent);
    Collections.addAll(
        parts,
        tabs,
        label,
        caption,
        "\n",
        PrintedFrames.of(frames, frames.length - shared, indent));
    if (shared > 0) {
      Collections.addAll(parts, tabs, "\t... ", Integer.toString(shared), " more\n");
    }
    for (Throwable suppressed : throwable.getSuppressed()) {
      if (!add(suppressed, "Suppressed: ", indent + 1, frames)) {
        return false;
      }
    }
    Throwable cause = throwable.getCause();
    return cause == null || add(cause, "Caused by: ", indent, frames);
  }

  @SuppressWarnings("ReferenceEquality")
  private boolean isNew(Throwable throwable) {
    for (int i = 0; i < count; i++) {
      if (seen[i] == throwable) {
        return false;
      }
    }
    if (count == MOST_THROWABLES) {
      return false;
    }
    seen[count++] = throwable;
    return true;
  }

  private static int sharedFrames(StackTraceElement[] frames, StackTraceElement[] enclosing) {
    int shared = 0;
    while (shared < Math.min(frames.length, enclosing.length)
        && frames[frames.length - 1 - shared].equals(enclosing[enclosing.length - 1 - shared])) {
      shared++;
    }
    return shared;
  }

  private static boolean printsAsUsual(Class<?> type) {
    try {
      return type.getMethod("printStackTrace", PrintWriter.class).getDeclaringClass()
              == Throwable.class
          && type.getMethod("getStackTrace").getDeclaringClass() == Throwable.class;
    } catch (NoSuchMethodException | LinkageError unknown) {
      return false;
    }
  }
}
