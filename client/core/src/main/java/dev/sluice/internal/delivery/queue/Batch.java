package dev.sluice.internal.delivery.queue;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Sendable;
import dev.sluice.internal.transport.Transport;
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
    long firstPosition, List<Entry> entries, @Nullable Signal @Nullable [] receipts, long bytes)
    implements Sendable<Batch> {

  /** Joins batches that follow one another. */
  public static Batch join(List<Batch> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    int size = parts.stream().mapToInt(Batch::size).sum();
    List<Entry> entries = new ArrayList<>(size);
    @Nullable Signal[] receipts = new Signal[size];
    long bytes = 0;
    for (Batch part : parts) {
      if (part.receipts != null) {
        System.arraycopy(part.receipts, 0, receipts, entries.size(), part.size());
      }
      entries.addAll(part.entries);
      bytes += part.bytes;
    }
    return new Batch(parts.get(0).firstPosition, entries, receipts, bytes);
  }

  @Override
  public int size() {
    return entries.size();
  }

  /** Returns the position after its last entry. */
  public long endPosition() {
    return firstPosition + size();
  }

  @Override
  public Attempt sendOn(Transport transport) {
    return transport.send(entries);
  }

  @Override
  public Batch head(long wantedBytes) {
    int count = 0;
    long headBytes = 0;
    while (count < entries.size() && headBytes < wantedBytes) {
      headBytes += entries.get(count++).weight();
    }
    return part(0, count, headBytes);
  }

  @Override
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
