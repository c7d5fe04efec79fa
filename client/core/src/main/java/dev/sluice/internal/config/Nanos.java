package dev.sluice.internal.config;

import java.time.Duration;

/** Times and spans in nanoseconds, counted from the delivery's start. */
public final class Nanos {
  /** About 73 years: later than any real time, yet safe to add to one. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  private static final Duration LONGEST = Duration.ofNanos(NEVER);

  private Nanos() {}

  /** Anything too long to count means without end. */
  public static long of(Duration span) {
    return span.compareTo(LONGEST) > 0 ? NEVER : span.toNanos();
  }
}
