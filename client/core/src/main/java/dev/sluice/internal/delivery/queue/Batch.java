package dev.sluice.internal.delivery.queue;

import dev.sluice.internal.entry.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive entries from the queue. An entry's <em>position</em> is the number queued before it.
 *
 * @param receipts for each entry the subscriber of its {@code deliver}; null if none has one
 * @param bytes the sum of the entries' weights
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
public record Batch(
    long firstPosition, List<Entry> entries, @Nullable Signal @Nullable [] receipts, long bytes) {
  /** Returns the first entries, up to the one that reaches this many bytes. */
  public Batch head(long wantedBytes) {
    int count = 0;
    long headBytes = 0;
    while (count < entries.size() && headBytes < wantedBytes) {
      headBytes += entries.get(count++).weight();
    }
    return part(0, count, headBytes);
  }

  public Batch after(Batch head) {
    return part(head.entries.size(), entries.size(), bytes - head.bytes);
  }

  /** Copies, so that a part which is settled can be collected. */
  private Batch part(int from, int to, long partBytes) {
    return new Batch(
        firstPosition + from,
        new ArrayList<>(entries.subList(from, to)),
        receipts == null ? null : Arrays.copyOfRange(receipts, from, to),
        partBytes);
  }
}
