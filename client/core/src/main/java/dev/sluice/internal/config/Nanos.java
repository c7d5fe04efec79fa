package dev.sluice.internal.config;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;

/** Durations in nanoseconds, and a delivery's times, which are counted from its start. */
public final class Nanos {
  /** About 73 years: later than any real time, yet safe to add to one. */
  public static final long NEVER = Long.MAX_VALUE / 4;

  private static final Duration LONGEST = Duration.ofNanos(NEVER);

  private Nanos() {}

  /** Returns the milliseconds since a reading of {@code System.nanoTime}, to the microsecond. */
  public static double millisSince(long startNanos) {
    return NANOSECONDS.toMicros(System.nanoTime() - startNanos) / 1000.0;
  }

  /** Anything too long to count means without end. */
  public static long of(Duration duration) {
    return duration.compareTo(LONGEST) > 0 ? NEVER : duration.toNanos();
  }
}
