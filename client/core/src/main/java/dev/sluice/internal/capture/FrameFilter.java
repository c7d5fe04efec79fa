package dev.sluice.internal.capture;

import dev.sluice.SourceLocation;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the user's stack frames from ours. */
public final class FrameFilter {
  private static final StackWalker WALKER = StackWalker.getInstance();
  private static final List<String> PLUMBING = List.of("reactor.", "io.netty.", "java.", "jdk.");

  /** A line of a printed stack trace; a class loader's or module's name may precede the class. */
  private static final Pattern FRAME =
      Pattern.compile("\t+at (?:[^/(]*+/){0,2}([^(]+)\\.[^.(]+\\(");

  private static final List<String> FRAMEWORKS =
      List.of(
          """
          reactor. io.netty. io.vertx. io.grpc. io.micrometer. org.springframework. \
          org.apache.catalina. org.apache.coyote. org.apache.tomcat. org.eclipse.jetty. \
          io.undertow. jakarta.servlet. javax.servlet. java.lang.reflect. java.lang.invoke. \
          jdk.internal.reflect. jdk.proxy sun.reflect. java.util.concurrent. java.lang.Thread \
          java.lang.VirtualThread kotlin.coroutines. kotlinx.coroutines."""
              .split(" "));

  private FrameFilter() {}

  /** Whether the frame is of a framework, of a proxy that Spring has made, or of Sluice. */
  static boolean isFrameworks(@Nullable StackTraceElement frame) {
    String name = frame == null ? "" : frame.getClassName();
    for (int i = 0; i < FRAMEWORKS.size(); i++) {
      if (name.startsWith(FRAMEWORKS.get(i))) {
        return !name.startsWith("org.springframework.samples.");
      }
    }
    return name.contains("$$SpringCGLIB$$") || isOurs(name);
  }

  /** A message can hold frames, as one with Reactor's traceback does. */
  static boolean mayHaveOurLine(String text) {
    return text.contains("\tat ") && text.contains("dev.sluice.");
  }

  static boolean isOurLine(String line) {
    if (!line.contains("dev.sluice.")) {
      return false;
    }
    Matcher frame = FRAME.matcher(line);
    return frame.lookingAt() && isOurs(frame.group(1));
  }

  /** Returns the line that called into Sluice, or null if that was a framework's. */
  static @Nullable SourceLocation caller() {
    return WALKER
        .walk(frames -> frames.dropWhile(frame -> isOurs(frame.getClassName())).findFirst())
        .filter(frame -> PLUMBING.stream().noneMatch(frame.getClassName()::startsWith))
        .map(frame -> locationOf(frame.toStackTraceElement()))
        .orElse(null);
  }

  public static SourceLocation locationOf(StackTraceElement frame) {
    return new SourceLocation(
        Objects.requireNonNullElse(frame.getFileName(), ""),
        Math.max(0, frame.getLineNumber()),
        frame.getClassName() + "." + frame.getMethodName());
  }

  /** The public classes only delegate, so this is all that can stand between a user and us. */
  static boolean isOurs(String className) {
    return (className.startsWith("dev.sluice.") && className.contains(".internal."))
        || className.equals("dev.sluice.ReactiveLogger");
  }
}
