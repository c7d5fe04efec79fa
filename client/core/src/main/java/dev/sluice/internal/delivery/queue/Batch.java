package dev.sluice.internal.delivery.queue;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import java.util.List;

/** Consecutive entries from the queue, from their first attempt until they are settled. */
public final class Batch {
  public final long firstPosition;
  public final List<Entry> entries;
  public final long bytes;

  public int attempts;

  /** More than one only after a silent connection was replaced. */
  public int attemptsInFlight;

  public long firstAttemptAt;
  public long lastAttemptAt;

  /** {@link Nanos#NEVER} while an attempt is in flight. */
  public long retryAt = Nanos.NEVER;

  public Batch(long firstPosition, List<Entry> entries, long bytes) {
    this.firstPosition = firstPosition;
    this.entries = entries;
    this.bytes = bytes;
  }
}
