package dev.sluice.grpc.internal.read;

import dev.sluice.grpc.internal.read.Receipt.Identity;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;

/**
 * Remembers what a tail has emitted lately. Every emitted entry that was received at {@link #since}
 * or later is remembered, so a search from then on lets no duplicate past. One thread at a time.
 */
final class RecentEntries {
  private static final Comparator<Receipt> BY_TIME = Comparator.comparing(Receipt::received);

  private final int capacity;
  private final Set<Identity> identities = new HashSet<>();
  private final Queue<Receipt> receipts = new PriorityQueue<>(BY_TIME);

  private Instant since;
  private boolean hasForgotten;

  /**
   * Starts with nothing.
   *
   * @param start when the tail began, by this machine's clock
   */
  RecentEntries(Instant start, int capacity) {
    this.since = start;
    this.capacity = capacity;
  }

  Instant since() {
    return since;
  }

  /** Returns whether the entry is new. */
  boolean add(Receipt receipt) {
    if (!identities.add(receipt.identity())) {
      return false;
    }
    receipts.add(receipt);
    if (!hasForgotten && receipt.received().isBefore(since)) {
      since = receipt.received(); // This machine's clock is ahead of the service's.
    }
    if (receipts.size() > capacity) {
      forgetOldest();
    }
    return true;
  }

  void forgetBefore(Instant time) {
    while (!receipts.isEmpty() && receipts.element().received().isBefore(time)) {
      forgetOldest();
    }
  }

  List<Receipt> newestFirst() {
    return receipts.stream().sorted(BY_TIME.reversed()).toList();
  }

  private void forgetOldest() {
    Receipt oldest = receipts.remove();
    identities.remove(oldest.identity());
    hasForgotten = true;
    if (!oldest.received().isBefore(since)) {
      since = oldest.received().plusNanos(1);
    }
  }
}
