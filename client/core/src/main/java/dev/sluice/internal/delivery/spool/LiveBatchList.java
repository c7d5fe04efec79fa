package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.LossCause;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.send.Outbox;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.segment.RecordHeader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * The batches that are in memory, oldest first. Each is written to disk, and goes to the sender
 * when that has room. One is left to the backlog if the sender gives it up, or if its memory is
 * needed.
 */
public final class LiveBatchList implements Outbox<Batch> {
  /** How long a batch that is not yet due may wait for its acknowledgement before it is written. */
  static final long GRACE = MILLISECONDS.toNanos(50);

  private static final int MOST_WAITING = 256;

  /** Further entries stay in the queue, and so make larger batches. */
  private static final int MOST_UNWRITTEN = 4;

  final List<LiveBatch> all = new ArrayList<>();
  private final SegmentTable segments;
  private final Replay replay;
  private final SpoolParts parts;
  private final EntryQueue queue;
  private final Sender<Batch> sender;

  /** The sender keeps its batches through an outage, so it may have only half of the queue. */
  private final Capacity sendersShare;

  LiveBatchList(SegmentTable segments, Replay replay, SpoolParts parts) {
    this.replay = replay;
    this.segments = segments;
    this.parts = parts;
    this.queue = parts.intake().queue;
    this.sender = parts.sender();
    this.sendersShare = new Capacity(queue.whole.entries() / 2, queue.whole.bytes() / 2);
  }

  @Override
  public boolean hasRoom() {
    return !isDiskBehind() || (sender.hasRoom() && !hasWaiting());
  }

  /** A small spool needs small records, but must not keep a working destination to small calls. */
  @Override
  public Capacity limit(Capacity ofACall) {
    boolean pastTheDisk = isDiskBehind() && sender.answeredAt() > 0 && !sender.isFailing();
    long bytes = pastTheDisk ? Long.MAX_VALUE : parts.segmentBytes();
    return new Capacity(
        Math.min(ofACall.entries(), RecordHeader.MOST_ENTRIES), Math.min(ofACall.bytes(), bytes));
  }

  @Override
  public void add(Batch batch, long now) {
    all.add(new LiveBatch(batch, now));
  }

  /** In a burst that the destination keeps up with, most batches need never be written. */
  @Override
  public boolean defers(long now) {
    return replay.answeredAt() > 0
        && now - replay.answeredAt() < GRACE
        && !sender.isFailing()
        && (parts.intake().waitingRoom.isLossless() || !queue.isHalfFull());
  }

  @Override
  public boolean willFreeRoom() {
    return hasWaiting();
  }

  private boolean isDiskBehind() {
    return count(batch -> batch.toBeWritten) >= MOST_UNWRITTEN;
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

  long oldestPosition() {
    return all.isEmpty() ? Long.MAX_VALUE : all.get(0).batch.firstPosition();
  }

  /** Whether the entry goes on to the backlog, though the sender has given up its batch. */
  public boolean keeps(PendingBatch<Batch> settled, long position) {
    for (int i = 0; settled.mayYetSucceed() && i < all.size(); i++) {
      if (position < all.get(i).batch.endPosition()) {
        return position >= all.get(i).batch.firstPosition() && all.get(i).record.isOnDisk();
      }
    }
    return false;
  }

  /** Whether any of those that the sender's batch was made from passes the test. */
  boolean anyIn(Batch sent, Predicate<LiveBatch> test) {
    Predicate<LiveBatch> overlaps =
        live -> live.countBefore(sent.firstPosition()) < live.countBefore(sent.endPosition());
    return count(overlaps.and(test)) > 0;
  }

  /** Notes what the sender has settled. It needs no memory. */
  public void onSettled(PendingBatch<Batch> settled) {
    boolean kept = false;
    for (int i = all.size() - 1; i >= 0; i--) {
      SpoolRecord record = all.get(i).record;
      int from = all.get(i).countBefore(settled.batch.firstPosition());
      int to = all.get(i).countBefore(settled.batch.endPosition());
      record.inMemory -= to - from;
      if (from < to && settled.mayYetSucceed() && record.isOnDisk()) {
        record.failedCall = settled;
        requireNonNull(record.segment).hasBacklog = true;
        kept = true;
      } else if (from < to) {
        segments.settle(record, from, to);
      }
      if (record.unsettled == 0) {
        all.remove(i);
      }
    }
    if (kept && settled.passingProblem != null) {
      parts.reporter().noteRetry(settled.passingProblem);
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
        sender.add(joined, now);
        for (int j = i; j < all.size() && all.get(j).countBefore(joined.endPosition()) > 0; j++) {
          all.get(j).sent = true;
        }
      }
    }
  }

  /**
   * Moves to the backlog the waiting batches that are on disk, oldest first, as far as there is
   * need.
   *
   * @param answering whether the destination works, in which case a job must not outrun it
   */
  void spillWaiting(boolean answering) {
    boolean patient = answering && parts.intake().waitingRoom.isLossless();
    int waiting = count(batch -> !batch.sent);
    for (int i = 0;
        i < all.size() && (waiting > MOST_WAITING || (!patient && queue.isHalfFull()));
        i++) {
      LiveBatch live = all.get(i);
      if (!live.sent && live.record.isOnDisk()) {
        spill(i--, live.record.retry, answering);
        queue.release(live.batch);
        waiting--;
      }
    }
  }

  /**
   * Moves to the backlog what the sender has given up. One that was denied waits its turn there.
   */
  void spillFailed(long now) {
    for (int i = 0; i < all.size(); i++) {
      SpoolRecord record = all.get(i).record;
      PendingBatch<?> call = record.failedCall;
      if (call != null && record.inMemory == 0) {
        boolean denied = requireNonNull(call.failure).lossCause() == LossCause.REJECTED;
        spill(i--, denied ? record.retry.after(call, 0, now) : record.retry, false);
        record.failedCall = null;
      }
    }
  }

  private void spill(int index, RetryState retry, boolean answering) {
    LiveBatch live = all.get(index);
    segments.addToBacklog(live.record, retry);
    requireNonNull(live.record.segment).hasBacklog = true;
    live.record.inMemory = 0;
    all.remove(index);
    replay.pace.noteSpilled(live.batch, answering);
    parts.intake().subscribers.noteSpilled(live.batch);
    parts.intake().waitingRoom.noteProgress(null);
  }

  /** The disk takes small batches as they come, but a slow destination needs large ones. */
  private Batch joinFrom(int first) {
    Batch head = all.get(first).batch;
    long bytes = head.bytes();
    int end = first + 1;
    for (; end < all.size() && !all.get(end).sent; end++) {
      Batch next = all.get(end).batch;
      if (next.firstPosition() != all.get(end - 1).batch.endPosition()
          || !parts
              .callLimit()
              .holds(next.endPosition() - head.firstPosition(), bytes + next.bytes())) {
        break;
      }
      bytes += next.bytes();
    }
    if (end == first + 1) {
      return head;
    }
    List<Entry> entries = new ArrayList<>();
    all.subList(first, end).forEach(live -> entries.addAll(live.batch.entries()));
    return new Batch(head.firstPosition(), entries, bytes);
  }

  private int count(Predicate<LiveBatch> test) {
    int count = 0;
    for (int i = 0; i < all.size(); i++) {
      count += test.test(all.get(i)) ? 1 : 0;
    }
    return count;
  }
}
