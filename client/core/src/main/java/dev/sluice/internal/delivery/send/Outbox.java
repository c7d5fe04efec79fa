package dev.sluice.internal.delivery.send;

import dev.sluice.internal.delivery.queue.Capacity;

/** Where batches go from the queue: to the sender, or through a spool. Writer thread only. */
public interface Outbox<B> {
  boolean hasRoom();

  /** Returns how large the next batch may be, given the limit of a call. */
  default Capacity limit(Capacity ofACall) {
    return ofACall;
  }

  /** If it throws, it has not taken the batch. */
  void add(B batch, long now);

  /** Whether it will free room in the queue without being given another batch. */
  boolean willFreeRoom();

  /**
   * Whether it puts off work on batches that are not yet due, so that their interval must run on.
   */
  default boolean defers(long now) {
    return false;
  }
}
