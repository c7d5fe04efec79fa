package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import java.util.concurrent.ThreadLocalRandom;

/** Waits that double with each attempt, each drawn from the upper half of its span. */
public final class Backoff {
  private static final long FIRST = MILLISECONDS.toNanos(100);
  private static final long LONGEST = SECONDS.toNanos(5);

  // Write quotas are counted per minute.
  private static final long FIRST_THROTTLED = SECONDS.toNanos(1);
  private static final long LONGEST_THROTTLED = SECONDS.toNanos(60);

  private Backoff() {}

  public static long after(int attempts, boolean throttled) {
    long doubled = (throttled ? FIRST_THROTTLED : FIRST) << Math.min(attempts - 1, 16);
    long span = Math.min(doubled, throttled ? LONGEST_THROTTLED : LONGEST);
    return ThreadLocalRandom.current().nextLong(span / 2, span);
  }
}
