package dev.sluice.internal.delivery.send;

import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;

/** Where batches go from the queue: to the sender, or through a spool. Writer thread only. */
public interface Outbox {
  boolean hasRoom();

  /** Returns how large the next batch may be. */
  Capacity limit();

  /** If it throws, it has not taken the batch. */
  void add(Batch batch, long now);

  /** Whether it will free room in the queue without being given another batch. */
  boolean willFreeRoom();

  /**
   * Whether it puts off work on batches that are not yet due, so that their interval must run on.
   */
  default boolean defers(long now) {
    return false;
  }

  static Outbox of(Sender<Batch> sender, Capacity limit) {
    return new Outbox() {
      @Override
      public Capacity limit() {
        return limit;
      }

      @Override
      public boolean hasRoom() {
        return sender.hasRoom();
      }

      @Override
      public void add(Batch batch, long now) {
        sender.add(batch, now);
      }

      @Override
      public boolean willFreeRoom() {
        return !sender.isIdle();
      }
    };
  }
}
