package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.Line;

/** An appender of the application's, as one of its loggers uses it. */
interface Output {
  /** Returns the logger's name, which for the root is empty. */
  String logger();

  String name();

  /** Whether it is a console, or a wrapper around nothing but consoles. */
  boolean isConsole();

  boolean writesToStandardError();

  Hiding hiding(StructuredLogging structured);

  /**
   * Asks its filters.
   *
   * @param withThresholds whether to ask those too that go only by level or by rate
   */
  boolean accepts(Line line, boolean withThresholds);

  /** Writes the line as the logger would have, through the filters. */
  void print(Line line);

  void detach();

  void attach();
}
