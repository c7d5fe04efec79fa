package dev.sluice.internal.pipeline;

import dev.sluice.internal.entry.Entry;
import java.util.List;

/** Consecutive entries from the queue, from their first attempt until they are settled. */
final class Batch {
  final long firstPosition;
  final List<Entry> entries;
  final long bytes;

  int attempts;

  /** More than one only after a silent connection was replaced. */
  int attemptsInFlight;

  long firstAttemptAt;
  long lastAttemptAt;

  /** {@link Nanos#NEVER} while an attempt is in flight. */
  long retryAt = Nanos.NEVER;

  Batch(long firstPosition, List<Entry> entries, long bytes) {
    this.firstPosition = firstPosition;
    this.entries = entries;
    this.bytes = bytes;
  }
}
