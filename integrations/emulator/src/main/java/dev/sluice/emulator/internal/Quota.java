package dev.sluice.emulator.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/** An allowance for each project, folder and the like, which is renewed after each period. */
public final class Quota {
  private final long limit;
  private final Duration period;
  private final InstantSource clock;
  private final Map<String, Long> used = new HashMap<>();
  private Instant periodStart = Instant.MIN;

  public Quota(long limit, Duration period, InstantSource clock) {
    this.limit = limit;
    this.period = period;
    this.clock = clock;
  }

  /** Charges one to each of the parents, unless any of them has nothing left. */
  synchronized boolean tryTake(Set<String> parents) {
    Instant now = clock.instant();
    if (used.isEmpty() || Duration.between(periodStart, now).compareTo(period) >= 0) {
      used.clear();
      periodStart = now;
    }
    if (parents.stream().anyMatch(parent -> used.getOrDefault(parent, 0L) >= limit)) {
      return false;
    }
    parents.forEach(parent -> used.merge(parent, 1L, Long::sum));
    return true;
  }

  @Override
  public String toString() {
    return limit + " in " + period;
  }
}
