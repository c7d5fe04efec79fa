package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;

import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.send.Backoff;
import dev.sluice.internal.delivery.send.PendingBatch;

/** How a part of the backlog has fared, and so when and in what portions it is sent next. */
final class RetryState {
  /** Longer than a new role takes to reach all of the service's servers. */
  private static final long PATIENCE = MINUTES.toNanos(10);

  private static final int MOST_REFUSALS = 5;
  private static final int STEP = 4;

  /** Zero until it has failed. */
  long dueAt;

  long failedAt;

  /** For one call. It shrinks with each failure, until the entries that cause them travel alone. */
  private int mostEntries = Integer.MAX_VALUE;

  /** Whether it has ever failed through its own fault. */
  private boolean suspect;

  /** Whether it has been denied, and kept all the same. */
  boolean denied;

  private int failures;

  /** The failures that were its own fault, since the destination had answered others meanwhile. */
  private int refusals;

  private long failingSince = Nanos.NEVER;

  boolean isNew() {
    return dueAt == 0;
  }

  /** Returns the limit of the next call. One that an outage has caused ends with the outage. */
  int portion(long answeredAt) {
    return !suspect && answeredAt > failedAt ? Integer.MAX_VALUE : mostEntries;
  }

  /** Returns the state of the entries that the call had. The others keep this one. */
  RetryState after(PendingBatch<?> failed, long answeredAt, long now) {
    RetryState next = new RetryState();
    boolean refused = failures > 0 && answeredAt > failedAt && !failed.throttled;
    next.failures = failures + 1;
    next.refusals = refusals + (refused ? 1 : 0);
    next.suspect = suspect || refused;
    next.denied = denied || requireNonNull(failed.failure).lossCause() == LossCause.REJECTED;
    next.failingSince = Math.min(failingSince, now);
    next.failedAt = now;
    next.dueAt = now + Backoff.after(next.failures, failed.throttled);
    next.mostEntries = Math.max(1, failed.batch.size() / STEP);
    return next;
  }

  /** Notes that some of its entries were taken. It needs no memory. */
  void noteAnswer() {
    failures = 0;
    refusals = 0;
    failingSince = Nanos.NEVER;
    mostEntries = (int) Math.min(Integer.MAX_VALUE, (long) mostEntries * STEP);
  }

  /** Becomes the state of both, so that neither is given up before its time. */
  void join(RetryState other) {
    dueAt = Math.max(dueAt, other.dueAt);
    failedAt = Math.max(failedAt, other.failedAt);
    failingSince = Math.max(failingSince, other.failingSince);
    failures = Math.min(failures, other.failures);
    refusals = Math.min(refusals, other.refusals);
    mostEntries = Math.min(mostEntries, other.mostEntries);
    suspect |= other.suspect;
    denied |= other.denied;
  }

  /** Whether the latest failure was its own fault, and came after all its time had run. */
  boolean isOverdue(RetryState before, long workingSince, long maxRetryTime) {
    return refusals > before.refusals
        && failedAt - Math.max(failingSince, workingSince) >= Math.max(PATIENCE, maxRetryTime);
  }

  boolean wasRefusedOften() {
    return refusals >= MOST_REFUSALS;
  }
}
