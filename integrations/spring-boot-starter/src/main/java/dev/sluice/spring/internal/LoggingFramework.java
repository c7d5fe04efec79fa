package dev.sluice.spring.internal;

import dev.sluice.Severity;
import dev.sluice.internal.bridge.Line;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The application's logging framework, as far as the starter steers it. What it is asked for holds
 * across the framework's reconfigurations.
 */
interface LoggingFramework {

  String name();

  /** If the application's own configuration has an appender of ours, the mode is {@code LEVELS}. */
  void set(BridgePlan plan);

  LineRoutes routes();

  /** Leaves the framework as it was found. */
  void release();

  /** Returns those that someone has set, by logger. The root's name is empty, and null is off. */
  Map<String, @Nullable Severity> levels();

  /** Whether lines come on another thread than the one that logs them. */
  boolean isAsynchronous();

  /** Adds the line in a form that outlasts its call. Returns false if it comes too late. */
  boolean hold(Line line, EarlyLines early);
}
