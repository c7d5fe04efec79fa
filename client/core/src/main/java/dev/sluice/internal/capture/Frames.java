package dev.sluice.internal.capture;

import dev.sluice.ReactiveLogger;
import dev.sluice.SourceLocation;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells the user's stack frames from ours. */
final class Frames {
  private static final StackWalker WALKER = StackWalker.getInstance();
  private static final List<String> PLUMBING = List.of("reactor.", "io.netty.", "java.", "jdk.");

  private Frames() {}

  /** Returns the line that called into Sluice, or null if that was a framework's. */
  static @Nullable SourceLocation caller() {
    return WALKER
        .walk(frames -> frames.dropWhile(frame -> isOurs(frame.getClassName())).findFirst())
        .filter(frame -> PLUMBING.stream().noneMatch(frame.getClassName()::startsWith))
        .map(
            frame ->
                new SourceLocation(
                    Objects.requireNonNullElse(frame.getFileName(), ""),
                    Math.max(0, frame.getLineNumber()),
                    frame.getClassName() + "." + frame.getMethodName()))
        .orElse(null);
  }

  /** The public classes only delegate, so this is all that can stand between a user and us. */
  static boolean isOurs(String className) {
    return (className.startsWith("dev.sluice.") && className.contains(".internal."))
        || className.equals(ReactiveLogger.class.getName());
  }
}
