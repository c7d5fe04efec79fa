package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.send.Sender;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The batches that are in memory, oldest first. Each is written to disk, and goes to the sender
 * when that has room. One that has to wait is left to the backlog.
 */
final class HeldBatches {
  /** How long a batch that is not yet due may wait for its acknowledgement before it is written. */
  static final long GRACE = MILLISECONDS.toNanos(50);

  /** How long a batch waits for the sender before its memory is freed. */
  private static final long LONGEST_WAIT = SECONDS.toNanos(1);

  private static final int MOST_WAITING = 256;

  /** Further entries stay in the queue, and so make larger batches. */
  private static final int MOST_UNWRITTEN = 4;

  final List<HeldBatch> all = new ArrayList<>();
  private final Segments segments;
  private final Backlog backlog;
  private final Spool.Parts parts;
  private final Sender<Batch> sender;

  /** The sender keeps its batches through an outage, so it may have only half of the queue. */
  private final Capacity sendersShare;

  HeldBatches(Segments segments, Backlog backlog, Spool.Parts parts) {
    this.segments = segments;
    this.backlog = backlog;
    this.parts = parts;
    this.sender = parts.sender();
    this.sendersShare = new Capacity(parts.capacity().entries() / 2, parts.capacity().bytes() / 2);
  }

  boolean hasRoom() {
    return count(batch -> batch.toBeWritten) < MOST_UNWRITTEN
        || (sender.hasRoom() && !hasWaiting());
  }

  boolean hasWaiting() {
    return count(batch -> !batch.sent) > 0;
  }

  boolean hasUnwritten() {
    return count(batch -> batch.toBeWritten) > 0;
  }

  /** Returns how many of the oldest batches are due, or have had their grace. */
  int countDue(long dueBefore, long now) {
    int due = 0;
    while (due < all.size()
        && (all.get(due).batch.firstPosition() < dueBefore
            || now - all.get(due).takenAt >= GRACE)) {
      due++;
    }
    return due;
  }

  /** Returns the position of the oldest entry that waits. */
  long oldestPosition() {
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).sent) {
        return all.get(i).batch.firstPosition();
      }
    }
    return Long.MAX_VALUE;
  }

  /**
   * Whether any entry in the range of positions is on disk.
   *
   * @param orSoon whether one that is still to be written counts too
   */
  boolean isOnDisk(long from, long to, boolean orSoon) {
    for (int i = 0; i < all.size(); i++) {
      HeldBatch held = all.get(i);
      if (held.overlap(from, to) > 0 && (held.record.isOnDisk() || (orSoon && held.toBeWritten))) {
        return true;
      }
    }
    return false;
  }

  /** Whether all of the batch had to leave a full spool. */
  boolean isDropped(Batch batch) {
    int dropped = 0;
    for (int i = 0; i < all.size(); i++) {
      dropped +=
          all.get(i).record.isDropped()
              ? all.get(i).overlap(batch.firstPosition(), batch.endPosition())
              : 0;
    }
    return dropped == batch.size();
  }

  /**
   * Forgets entries that the sender has settled. It needs no memory.
   *
   * @param stay whether they stay on disk, for a later run
   */
  void remove(Batch settled, boolean stay) {
    for (int i = all.size() - 1; i >= 0; i--) {
      HeldBatch held = all.get(i);
      int entries = held.overlap(settled.firstPosition(), settled.endPosition());
      if (entries > 0 && !(stay && held.record.isOnDisk())) {
        segments.settle(held.record, entries);
        if (held.record.unsettled == 0) {
          all.remove(i);
        }
      }
    }
  }

  /** Gives the sender the batches that it has room for; {@code limited} keeps it to its share. */
  void send(boolean limited, long now) {
    long entries = 0;
    long bytes = 0;
    for (int i = 0; i < all.size(); i++) {
      entries += all.get(i).sent ? all.get(i).batch.size() : 0;
      bytes += all.get(i).sent ? all.get(i).batch.bytes() : 0;
    }
    for (int i = 0; i < all.size() && sender.hasRoom(); i++) {
      if (!all.get(i).sent) {
        Batch joined = joinFrom(i);
        entries += joined.size();
        bytes += joined.bytes();
        if (limited && !sender.isIdle() && !sendersShare.holds(entries, bytes)) {
          return;
        }
        send(i, joined, now);
      }
    }
  }

  /** Gives the sender all, so that a shutdown settles them in one way. */
  void sendAll(long now) {
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).sent) {
        send(i, all.get(i).batch, now);
      }
    }
  }

  /**
   * Frees the memory of the waiting batches that are on disk, oldest first, as far as there is
   * need. It returns when to look again.
   *
   * @param patient whether to keep them as long as they are not too many
   */
  long spill(boolean patient, long now) {
    int waiting = count(batch -> !batch.sent);
    for (int i = 0; i < all.size(); i++) {
      HeldBatch held = all.get(i);
      if (held.sent || !held.record.isOnDisk()) {
        continue;
      }
      if (waiting <= MOST_WAITING
          && (patient || (now < held.takenAt + LONGEST_WAIT && !parts.queue().isHalfFull()))) {
        return patient ? Nanos.NEVER : held.takenAt + LONGEST_WAIT;
      }
      spill(i--);
      waiting--;
    }
    return Nanos.NEVER;
  }

  /** Moves to the backlog all that waits and is in the segment. */
  void spillAllOf(Segment segment) {
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).sent && segment.equals(all.get(i).record.segment)) {
        spill(i--);
      }
    }
  }

  private void spill(int index) {
    HeldBatch held = all.get(index);
    backlog.add(held);
    all.remove(index);
    parts.queue().release(held.batch);
    parts.host().noteProgress();
  }

  /** The disk takes small batches as they come, but a slow destination needs large ones. */
  private Batch joinFrom(int first) {
    List<Batch> joined = new ArrayList<>(List.of(all.get(first).batch));
    long entries = joined.get(0).size();
    long bytes = joined.get(0).bytes();
    for (int i = first + 1; i < all.size() && !all.get(i).sent; i++) {
      Batch next = all.get(i).batch;
      entries += next.size();
      bytes += next.bytes();
      if (next.firstPosition() != all.get(i - 1).batch.endPosition()
          || !parts.batch().holds(entries, bytes)) {
        break;
      }
      joined.add(next);
    }
    return Batch.join(joined);
  }

  private void send(int first, Batch joined, long now) {
    sender.add(joined, now);
    for (int i = first;
        i < all.size() && all.get(i).batch.firstPosition() < joined.endPosition();
        i++) {
      all.get(i).sent = true;
    }
  }

  private int count(Predicate<HeldBatch> test) {
    int count = 0;
    for (int i = 0; i < all.size(); i++) {
      count += test.test(all.get(i)) ? 1 : 0;
    }
    return count;
  }
}
