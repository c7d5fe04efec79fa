package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.sluice.internal.config.Nanos;
import java.util.function.LongSupplier;

/**
 * Tells a destination that denies everything, for which the backlog must wait, from batches that it
 * denies while it takes others, as those for a project that was mistyped in an earlier run. Such
 * batches would hold their calls for good.
 */
final class Denials {
  /** Longer than a new role takes to reach all of the service's servers. */
  private static final long PATIENCE = MINUTES.toNanos(10);

  /** How recent another batch's answer must be. */
  private static final long RECENT = MINUTES.toNanos(5);

  /** A longer gap between two denials ends their run. */
  private static final long GAP = MINUTES.toNanos(1);

  private final LongSupplier answeredAt;
  private long runStartedAt = Nanos.NEVER;
  private long deniedAt;

  Denials(LongSupplier answeredAt) {
    this.answeredAt = answeredAt;
  }

  /** Notes a denial, and returns whether to give up the batch, which was taken at that time. */
  boolean isFinal(long takenAt, long now) {
    long answered = answeredAt.getAsLong();
    boolean goesOn = now - deniedAt < GAP && now - answered < RECENT;
    runStartedAt = goesOn ? Math.min(runStartedAt, now) : now;
    deniedAt = now;
    return now - runStartedAt >= PATIENCE && answered > takenAt;
  }
}
