package dev.sluice.grpc.internal.read;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/**
 * Remembers what a tail has emitted lately, by the time at which the service received it. That is
 * the service's own clock, whereas a timestamp is the writer's and can be far off.
 *
 * <p>Every emitted entry that was received at {@link #since} or later is remembered. So a search
 * from then on finds all that was missed, and no duplicate gets past. One thread at a time.
 */
final class RecentEntries {
  /** Without the log's name, which may come with the project's number or with its id. */
  private record Identity(Instant timestamp, String insertId) {}

  private record Receipt(Instant received, Identity identity) {}

  private final Duration disorder;
  private final int capacity;
  private final Set<Identity> identities = new HashSet<>();
  private final Queue<Receipt> receipts =
      new PriorityQueue<>(Comparator.comparing(Receipt::received));

  private Instant since;
  private boolean hasForgotten;

  /** What was received before this has been listed, though it is no longer remembered. */
  private Instant listedUntil = Instant.MIN;

  /**
   * Starts with nothing.
   *
   * @param start when the tail began, by this machine's clock
   * @param disorder by how much a stream's entries may overtake each other
   */
  RecentEntries(Instant start, Duration disorder, int capacity) {
    this.since = start;
    this.disorder = disorder;
    this.capacity = capacity;
  }

  Instant since() {
    return since;
  }

  /**
   * Returns whether an entry from a search is new. A search is not in order of receipt, so its
   * entries do not show how far the tail has got.
   */
  boolean addListed(LogEntry entry) {
    boolean added = add(entry);
    if (receipts.size() > capacity) {
      forgetOldest();
      listedUntil = since;
    }
    return added;
  }

  /** Returns whether an entry from the stream is new. */
  boolean addStreamed(LogEntry entry) {
    Instant received = receivedAt(entry);
    boolean added = !received.isBefore(listedUntil) && add(entry);
    Instant settled = received.minus(disorder);
    while (receipts.size() > capacity
        || (!receipts.isEmpty() && receipts.element().received().isBefore(settled))) {
      forgetOldest();
    }
    return added;
  }

  private boolean add(LogEntry entry) {
    Identity identity = new Identity(instantOf(entry.getTimestamp()), entry.getInsertId());
    if (!identities.add(identity)) {
      return false;
    }
    Instant received = receivedAt(entry);
    receipts.add(new Receipt(received, identity));
    if (!hasForgotten && received.isBefore(since)) {
      since = received; // This machine's clock is ahead of the service's.
    }
    return true;
  }

  private void forgetOldest() {
    Receipt oldest = receipts.remove();
    identities.remove(oldest.identity());
    hasForgotten = true;
    if (!oldest.received().isBefore(since)) {
      since = oldest.received().plusNanos(1);
    }
  }

  private static Instant receivedAt(LogEntry entry) {
    return entry.hasReceiveTimestamp() ? instantOf(entry.getReceiveTimestamp()) : Instant.now();
  }

  private static Instant instantOf(Timestamp time) {
    return Instant.ofEpochSecond(time.getSeconds(), time.getNanos());
  }
}
