package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.FrameworkLevels;
import dev.sluice.internal.adapter.Line;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The application's logging framework, as far as the starter steers it. What it is asked for holds
 * across the framework's reconfigurations.
 */
interface LoggingFramework {
  /**
   * Returns the one that is in use, or null if it is neither Logback nor Log4j 2.
   *
   * @param lines gets each line, on the thread that logs it
   * @param onChange runs when a level or an appender may have changed
   */
  static @Nullable LoggingFramework find(Consumer<Line> lines, Runnable onChange) {
    ClassLoader loader = LoggingFramework.class.getClassLoader();
    LoggingFramework found = null;
    if (ClassUtils.isPresent("ch.qos.logback.classic.LoggerContext", loader)) {
      found = LogbackFramework.ifInUse(lines, onChange);
    }
    if (found == null
        && ClassUtils.isPresent("org.apache.logging.log4j.core.LoggerContext", loader)) {
      found = Log4jFramework.ifInUse(lines, onChange);
    }
    return found;
  }

  String name();

  /** If the application's own configuration has an appender of ours, the mode is {@code LEVELS}. */
  void set(BridgePlan plan);

  LineRoutes routes();

  /** Leaves the framework as it was found. */
  void release();

  FrameworkLevels levels();

  /** Whether lines come on another thread than the one that logs them. */
  boolean isAsynchronous();

  /** Adds the line in a form that outlasts its call. Returns false if it comes too late. */
  boolean hold(Line line, HeldLines held);
}
