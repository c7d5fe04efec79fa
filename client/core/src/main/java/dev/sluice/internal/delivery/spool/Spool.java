package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolSettings;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the queue and the sender, and keeps a copy of each batch on disk until it is
 * settled. Writer thread only, unless a method says otherwise.
 *
 * <p>It is only ever a second chance. The sender treats a batch as it would without a spool, and
 * never waits for the copy. Where the batch would be lost or would hold up others, the copy joins
 * the backlog instead. A full spool gives up nothing that a client without one would still have.
 */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // It has no stack trace, and subscribers get copies.
public final class Spool {
  /** What those who wait for an entry are told if a shutdown leaves it on disk. */
  private static final DeliveryException KEPT =
      new DeliveryException(
          LossCause.SHUTDOWN_TIMED_OUT,
          "The shutdown timeout passed before the destination acknowledged the entry, which stays in the spool",
          null);

  /** How long after its deadline a shutdown may go on writing to disk. */
  public static final long CLOSING_TIME = MILLISECONDS.toNanos(1500);

  /** A destination that leaves its calls unanswered for this long has stopped answering. */
  private static final long SILENCE = SECONDS.toNanos(1);

  /** The longest that a failing batch keeps its call in an outage, while the disk has room. */
  private static final long LONGEST_TURN = SECONDS.toNanos(60);

  /** Takes the batches from the queue. */
  public final LiveBatchList live;

  private final SpoolParts parts;
  private final EntryQueue queue;
  private final Sender<Batch> sender;
  private final SegmentTable segments;
  private final Disk disk;
  private final Recovery recovery;
  private final Replay replay;

  /** When nothing last waited for the destination. */
  private long idleAt;

  /** Whether it is full of entries that it may not drop, and so as good as a full disk. */
  private boolean blocked;

  private boolean abandoned;
  private volatile boolean busy = true;

  /**
   * Locks the directory, or waits for the client that has it.
   *
   * @throws IllegalStateException if it cannot be used
   */
  public Spool(SpoolParts parts) {
    this.parts = parts;
    this.queue = parts.intake().queue;
    this.sender = parts.sender();
    this.segments = new SegmentTable(parts);
    this.recovery = new Recovery(segments, parts);
    this.replay = new Replay(segments, parts);
    this.live = new LiveBatchList(segments, replay, parts);
    this.disk = new Disk(segments, parts);
  }

  /** Whether an exiting JVM has something to wait for. Any thread may call it. */
  public boolean isBusy() {
    return busy;
  }

  /** Returns the position of the oldest entry that it has, if there is one. */
  public long oldestPosition() {
    return recovery.isRunning() && !abandoned
        ? SpoolRecord.RECOVERED
        : Math.min(live.oldestPosition(), replay.oldestPosition());
  }

  /** Whether a shutdown that is past its deadline should still wait for the disk. */
  public boolean isWriting(boolean writesWait, long deadline, long now) {
    return !abandoned
        && !disk.isPaused(now)
        && (live.hasUnwritten()
            || queue.size() > 0
            || writesWait
            || (disk.isWorking(now) && disk.needsCheck(deadline)));
  }

  /**
   * Whether a batch that has failed keeps its call. It does until it is on disk, and frees it early
   * once it is.
   *
   * @param worthRetrying what a client without a spool would say
   */
  public boolean mayRetry(PendingBatch<Batch> pending, boolean worthRetrying, long now) {
    if (live.anyIn(pending.batch, batch -> !batch.record.isOnDisk())) {
      return worthRetrying
          || (takesBatches(now) && live.anyIn(pending.batch, batch -> batch.toBeWritten));
    }
    // Only another batch can tell an outage from bad batches. Those take turns, ever more slowly.
    long failingFor = now - pending.addedAt;
    boolean turnIsOver =
        replay.answeredAt() > pending.addedAt
            || (!disk.isHalfFull() && failingFor >= Math.min(silence(now) / 2, LONGEST_TURN));
    return worthRetrying && !(failingFor >= SILENCE && turnIsOver);
  }

  /** Takes in what the disk and the calls have done. */
  public void poll(long now, long hurryTime) {
    if (abandoned) {
      return;
    }
    live.spillFailed(now);
    disk.poll(now);
    recovery.advance(disk.directory);
    replay.poll(now, hurryTime);
  }

  /**
   * Moves the batches in memory on, to the sender, the disk or the backlog. Returns when to look
   * again.
   *
   * @param dueBefore the position up to which entries must get to the disk without delay
   * @param deadline a shutdown's, after which entries only go to the disk
   */
  public long advance(long dueBefore, long deadline, long now) {
    boolean sending = now < deadline;
    boolean hadRoom = live.hasRoom();
    int batches = live.all.size();
    idleAt = sender.isIdle() && replay.oldestPosition() == Long.MAX_VALUE ? now : idleAt;
    if (sending) {
      live.send(takesBatches(now), now);
    }
    live.spillWaiting(sending && isAnswering(now));
    makeRoom(sending, now);
    int due = sending && live.defers(now) ? live.countDue(dueBefore, now) : live.all.size();
    long next =
        disk.advance(live.all.subList(0, due), sending ? now - Disk.CHECK_INTERVAL : deadline, now);
    next =
        due < live.all.size()
            ? Math.min(next, live.all.get(due).takenAt + LiveBatchList.GRACE)
            : next;
    busy = oldestPosition() != Long.MAX_VALUE || disk.isBusy();
    // The batcher and the waiting room have had their turn, and did not see what was freed here.
    return live.hasRoom() != hadRoom || live.all.size() < batches ? now : next;
  }

  /** Goes on with the backlog, unless live entries wait for the line or for the quota. */
  public long replay(long now) {
    SpoolDirectory directory = disk.directory;
    boolean yields = sender.isThrottled() || (live.hasWaiting() && isAnswering(now));
    return directory == null || recovery.isRunning() || yields
        ? Nanos.NEVER
        : replay.advance(directory, now);
  }

  /** Stops for good. What is on disk stays there, and the rest fails. */
  public void abandon(DeliveryException failure, long now) {
    for (sender.abandon(failure); live.hasWaiting(); sender.abandon(failure)) {
      live.send(false, now);
    }
    live.spillFailed(now);
    replay.abandon(failure, now);
    segments.abandon(KEPT);
    if (recovery.isRunning() && !abandoned) {
      parts.intake().subscribers.settle(SpoolRecord.RECOVERED, 0, KEPT);
    }
    abandoned = true;
  }

  /** Frees the directory. It blocks for a moment. */
  public void close(long now) {
    long left = segments.unsettled();
    if (left > 0) {
      parts.report(
          left
              + (left == 1 ? " log entry stays" : " log entries stay")
              + " in the spool "
              + parts.codec().settings().directory()
              + " until the next start.");
    }
    disk.close(now);
    busy = false;
  }

  private void makeRoom(boolean sending, long now) {
    for (Segment oldest;
        disk.lacksRoom() && !recovery.isRunning() && (oldest = toDrop(sending, now)) != null; ) {
      SpoolSettings settings = parts.codec().settings();
      String reason =
          "The spool "
              + settings.directory()
              + " reached its bound of "
              + settings.maxBytes()
              + " bytes, and dropped its oldest entries.";
      segments.drop(oldest, new DeliveryException(LossCause.QUEUE_FULL, reason, null));
    }
    blocked = disk.lacksRoom();
  }

  /** Returns the oldest segment that has nothing which a client without a spool would deliver. */
  private @Nullable Segment toDrop(boolean sending, long now) {
    boolean paced = parts.intake().waitingRoom.isLossless();
    boolean retriesAreOver = !paced && silence(now) >= Math.max(SILENCE, sender.maxRetryTime);
    long unsettled = retriesAreOver ? segments.unsettled() : 0;
    long liveBytes = segments.liveBytes();
    for (Segment segment : segments.where(each -> !each.gone)) {
      boolean restFillsTheQueue =
          !queue.whole.holds(unsettled - segment.unsettled, liveBytes - segment.bytes);
      boolean expendable =
          segment.recovered
              ? !isAnswering(now)
              : !segment.hasBacklog || (retriesAreOver && restFillsTheQueue);
      if (expendable || !sending) {
        return segment;
      }
    }
    return null;
  }

  /** Whether a batch that is still to be written can be expected on disk in a moment. */
  private boolean takesBatches(long now) {
    return disk.isWorking(now) && !blocked;
  }

  private boolean isAnswering(long now) {
    return !sender.isFailing() && silence(now) < SILENCE;
  }

  /** Returns for how long entries have waited without any answer. */
  private long silence(long now) {
    return now - Math.max(replay.answeredAt(), idleAt);
  }
}
