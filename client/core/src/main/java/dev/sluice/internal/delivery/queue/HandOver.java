package dev.sluice.internal.delivery.queue;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A bounded list from any thread to the writer, which an {@code Error} cannot break. A caller
 * builds its node and publishes it with one compare-and-set, and the node carries the running
 * totals. Before that step nothing has happened, and after it everything has.
 *
 * <p>A node counts against the bounds from then until the writer releases it.
 */
public final class HandOver<N extends HandOver.Node> {
  /** Its caller writes these fields before it publishes the node. */
  public static class Node {
    /** The previous node until the writer collects this one, and then the next. */
    @Nullable Node link;

    /** The nodes so far. It may wrap around, so only differences mean anything. */
    int count;

    long bytes;

    /** The nodes so far that bring an entry that was not counted before. */
    long offered;
  }

  private final Node seal = new Node();

  // Writer thread only. The nodes after the first, up to the second, are linked in order.
  private Node removed = new Node();
  private Node collected = removed;

  private final AtomicReference<Node> newest = new AtomicReference<>(removed);

  // Only the writer raises them. Whoever reads them first sees no less pending than there is.
  private volatile int releasedCount;
  private volatile long releasedBytes;

  /** Returns false if there is no room, or if it is sealed. Any thread may call this. */
  public boolean tryAdd(N node, int weight, int maxCount, long maxBytes, boolean offered) {
    while (true) {
      int freedCount = releasedCount;
      long freedBytes = releasedBytes;
      Node last = newest();
      node.link = last;
      node.count = last.count + 1;
      node.bytes = last.bytes + weight;
      node.offered = last.offered + (offered ? 1 : 0);
      boolean fits = node.count - freedCount <= maxCount && node.bytes - freedBytes <= maxBytes;
      if (fits && last != seal) {
        if (newest.compareAndSet(last, node)) {
          return true;
        }
      } else if (last == seal || (freedCount == releasedCount && freedBytes == releasedBytes)) {
        return false; // Else the figures were stale, which must not cost an entry.
      }
    }
  }

  public int pendingCount() {
    int freed = releasedCount;
    return newest().count - freed;
  }

  public long pendingBytes() {
    long freed = releasedBytes;
    return newest().bytes - freed;
  }

  public long offered() {
    return newest().offered;
  }

  /** Links the nodes that came since the last call, and returns the first of them. */
  @CanIgnoreReturnValue
  public @Nullable N collect() {
    Node last = newest();
    if (last == seal || last == collected) {
      return null;
    }
    Node following = null;
    for (Node node = last; node != collected; ) {
      Node previous = requireNonNull(node.link);
      node.link = following;
      following = node;
      node = previous;
    }
    collected.link = following;
    collected = last;
    return cast(following);
  }

  /** Returns the oldest node that is collected and not removed. */
  public @Nullable N first() {
    return cast(removed.link);
  }

  public @Nullable N next(N node) {
    return cast(node.link);
  }

  /** Removes the nodes up to this one, which stays reachable. They are still pending. */
  public void removeThrough(N node) {
    removed.link = null; // A dead node in the old generation would keep all later ones alive.
    removed = node;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  public void release(int count, long bytes) {
    releasedCount += count;
    releasedBytes += bytes;
  }

  /** Takes no more nodes, if none is pending. Once it has succeeded, it always does. */
  public boolean trySeal() {
    Node last = newest();
    if (last == seal || last.count != releasedCount) {
      return last == seal;
    }
    seal.count = last.count;
    seal.bytes = last.bytes;
    seal.offered = last.offered;
    return newest.compareAndSet(last, seal);
  }

  Node removed() {
    return removed;
  }

  Node collected() {
    return collected;
  }

  /** Returns the newest node, for its totals. */
  Node newest() {
    return requireNonNull(newest.get());
  }

  @SuppressWarnings("unchecked") // Only callers' nodes are ever linked to.
  private @Nullable N cast(@Nullable Node node) {
    return (N) node;
  }
}
