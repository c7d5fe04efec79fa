package dev.sluice.internal.delivery.queue;

import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.Sendable;
import dev.sluice.internal.transport.Transport;
import java.util.ArrayList;
import java.util.List;

/**
 * Consecutive entries from the queue. An entry's <em>position</em> is the number queued before it.
 *
 * @param bytes the sum of the entries' weights
 */
public record Batch(long firstPosition, List<Entry> entries, long bytes)
    implements Sendable<Batch> {
  @Override
  public int size() {
    return entries.size();
  }

  /** Returns the position after its last entry. */
  public long endPosition() {
    return firstPosition + size();
  }

  @Override
  public int bytesOf(int index) {
    return entries.get(index).weight();
  }

  /** Copies, so that a part which is settled can be collected. */
  @Override
  public Batch part(int from, int to) {
    List<Entry> part = new ArrayList<>(entries.subList(from, to));
    return new Batch(firstPosition + from, part, part.stream().mapToLong(Entry::weight).sum());
  }

  @Override
  public Attempt sendOn(Transport transport) {
    return transport.send(entries);
  }
}
