package dev.sluice.internal.capture;

import dev.sluice.Severity;

/** The level, and how far below it a context may ask for entries. */
public final class LevelSwitch {
  private final Severity level;
  private volatile Severity floor;

  public LevelSwitch(Severity level) {
    this.level = level;
    this.floor = level;
  }

  /** From now on, calls down to this severity get a real builder, since their context decides. */
  public synchronized void letContextsAskFor(Severity severity) {
    floor = severity.isAtLeast(floor) ? floor : severity;
  }

  boolean mayLog(Severity severity) {
    return severity.isAtLeast(floor);
  }

  boolean logs(Severity severity) {
    return severity.isAtLeast(level);
  }
}
