package dev.sluice.spring.internal;

import dev.sluice.internal.bridge.Line;

/** An appender of the application's, as one of its loggers uses it. */
interface Output {
  /** Returns the logger's name, which for the root is empty. */
  String logger();

  String name();

  /** Whether it is a console, or a wrapper around nothing but consoles. */
  boolean isConsole();

  boolean writesToStandardError();

  HiddenContent hiddenContent(StructuredLogging structured);

  /** What an appender's filters say of a line, from the best to the worst. */
  enum Verdict {
    SHOWN,
    /** Only a filter that goes by the level is against it. */
    BELOW_THRESHOLD,
    DENIED;

    Verdict and(Verdict other) {
      return compareTo(other) > 0 ? this : other;
    }

    Verdict or(Verdict other) {
      return compareTo(other) < 0 ? this : other;
    }
  }

  /**
   * Asks its filters.
   *
   * @param inItsPlace whether Sluice writes where it did, so that a limit on the rate counts too
   */
  Verdict judge(Line line, boolean inItsPlace);

  /** Sees to it that a filter which Sluice asks too runs once for each line. */
  default void shareFilters() {}

  /** Writes the line as the logger would have, through the filters. */
  void print(Line line);

  void detach();

  void attach();
}
