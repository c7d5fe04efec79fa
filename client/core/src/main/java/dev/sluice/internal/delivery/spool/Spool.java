package dev.sluice.internal.delivery.spool;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.send.Outbox;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.segment.Frame;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.SpoolSettings;
import org.jspecify.annotations.Nullable;

/**
 * Stands between the queue and the sender, and keeps a copy of each batch on disk until it is
 * settled. Sending never waits for that copy. Writer thread only, unless a method says otherwise.
 */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // It has no stack trace, and subscribers get copies.
public final class Spool implements Outbox {
  /** What those who wait for an entry are told if a shutdown leaves it on disk. */
  public static final DeliveryException KEPT =
      new DeliveryException(
          LossCause.SHUTDOWN_TIMED_OUT,
          "The shutdown timeout passed before the destination acknowledged the entry, which stays in the spool",
          null);

  /** How long after its deadline a shutdown may go on writing to disk. */
  public static final long CLOSING_TIME = MILLISECONDS.toNanos(1500);

  /**
   * What it works with.
   *
   * @param capacity the queue's
   * @param batch the limit of one call
   * @param sender for the batches in memory
   * @param paced whether writes wait without limit, so that a slow destination slows its callers
   * @param mayWait whether it may take the directory over later from a client of this process
   */
  public record Parts(
      SpoolCodec codec,
      SpoolThreads threads,
      SpoolHost host,
      EntryQueue queue,
      Capacity capacity,
      Capacity batch,
      Sender<Batch> sender,
      boolean paced,
      boolean mayWait) {}

  private final Parts parts;
  private final Sender<Batch> sender;
  private final Segments segments;
  private final Disk disk;
  private final Backlog backlog;
  private final HeldBatches held;
  private final Recovery recovery;
  private final Replay replay;
  private final Denials denials = new Denials(this::answeredAt);
  private final DeliveryException full;

  /** When the sender last had nothing to wait for. */
  private long idleAt;

  /** While set, a full spool waits for room instead of dropping. */
  private boolean pacing;

  private boolean hasDropped;
  private boolean abandoned;
  private volatile boolean busy = true;

  /**
   * Locks the directory.
   *
   * @throws IllegalStateException if it cannot be used
   */
  public Spool(Parts parts) {
    SpoolSettings settings = parts.codec.settings();
    this.parts = parts;
    this.sender = parts.sender;
    this.segments = new Segments(parts.host.counters());
    this.backlog = new Backlog(segments, parts.host);
    this.held = new HeldBatches(segments, backlog, parts);
    this.recovery = new Recovery(segments, backlog, parts.threads.reading(), parts.host);
    this.replay = new Replay(backlog, segments, denials, parts);
    this.full =
        new DeliveryException(
            LossCause.QUEUE_FULL,
            "The spool "
                + settings.directory()
                + " reached its bound of "
                + settings.maxBytes()
                + " bytes, and dropped its oldest entries.",
            null);
    this.disk = new Disk(parts.codec, segments, parts.threads, parts.host, parts.mayWait);
  }

  static boolean isShutdown(@Nullable DeliveryException failure) {
    return failure != null && failure.lossCause() == LossCause.SHUTDOWN_TIMED_OUT;
  }

  /** Returns the limit of one record. */
  public Capacity recordLimit() {
    return new Capacity(
        Math.min(parts.batch.entries(), Frame.MOST_ENTRIES),
        Math.min(parts.batch.bytes(), disk.segmentBytes()));
  }

  @Override
  public boolean hasRoom() {
    return held.hasRoom();
  }

  @Override
  public void add(Batch batch, long now) {
    held.all.add(new HeldBatch(batch, now));
    busy = true;
  }

  @Override
  public boolean willFreeRoom() {
    return held.hasWaiting();
  }

  /** In a burst that the destination keeps up with, most batches need never be written. */
  @Override
  public boolean defers(long now) {
    return answeredAt() > 0
        && now - answeredAt() < HeldBatches.GRACE
        && !sender.isFailing()
        && (parts.paced || !parts.queue.isHalfFull());
  }

  /** Whether an exiting JVM has something to wait for. Any thread may call it. */
  public boolean isBusy() {
    return busy;
  }

  /**
   * Returns the position of the oldest entry that it has and the sender has not, if there is one.
   */
  public long oldestPosition() {
    return recovery.isRunning() && !abandoned
        ? SpoolRecord.RECOVERED
        : Math.min(
            held.oldestPosition(), Math.min(backlog.oldestPosition(), replay.oldestPosition()));
  }

  /** Whether a shutdown can still get entries from memory to the disk by waiting. */
  public boolean isWriting(boolean writesWait, long now) {
    return !abandoned
        && !disk.isPaused(now)
        && (held.hasUnwritten() || parts.queue.size() > 0 || writesWait);
  }

  /** Whether the entry stays on disk in spite of its failure. */
  public boolean keeps(long position, DeliveryException failure) {
    return isShutdown(failure) && held.isOnDisk(position, position + 1, false);
  }

  /** Notes that the sender has settled the batch. It needs no memory. */
  public void onSettled(PendingBatch<Batch> settled) {
    held.remove(settled.batch(), isShutdown(settled.failure()));
  }

  /** What is on disk has no time limit, and what was dropped from it is left to {@link #poll}. */
  public boolean mayRetry(PendingBatch<Batch> pending, boolean denied, boolean inTime, long now) {
    Batch batch = pending.batch();
    boolean onDisk = held.isOnDisk(batch.firstPosition(), batch.endPosition(), disk.isWorking(now));
    return (onDisk || inTime || held.isDropped(batch))
        && !(denied && denials.isFinal(pending.addedAt(), now));
  }

  public void hurry(long now, long timeLeft) {
    replay.sender.hurry(now, timeLeft);
  }

  /** Takes in what the disk and the replay's calls have done. */
  public void poll(long now) {
    if (abandoned) {
      return;
    }
    disk.poll(now);
    SpoolDirectory directory = disk.directory();
    if (directory != null) {
      recovery.advance(directory);
    }
    replay.poll(now);
    for (Segment oldest; !pacing && !recovery.isRunning() && (oldest = disk.toDrop()) != null; ) {
      held.spillAllOf(oldest);
      backlog.drop(oldest, full);
      segments.delete(oldest);
      hasDropped = true;
    }
    if (hasDropped) {
      // Their copies in memory go too, or a kill would lose them uncounted.
      sender.abandonIf(held::isDropped, full);
      replay.abandonDropped(full, now);
    }
  }

  /**
   * Moves the batches in memory on, to the sender, the disk or the backlog. Returns when to look
   * again.
   *
   * @param dueBefore the position up to which entries must get to the disk without delay
   */
  public long advance(boolean sending, long dueBefore, long now) {
    if (abandoned) {
      return Nanos.NEVER;
    }
    boolean hadRoom = hasRoom();
    boolean wasPacing = pacing;
    int batches = held.all.size();
    idleAt = sender.isIdle() ? now : idleAt;
    if (sending) {
      held.send(disk.isWorking(now), now);
      sender.resumeAfterOutage(now);
    }
    pacing = sending && isPacing(now);
    long next = Math.min(held.spill(pacing, now), write(sending && defers(now), dueBefore, now));
    busy = oldestPosition() != Long.MAX_VALUE || !held.all.isEmpty() || disk.isBusy();
    // The batcher and the waiting room have had their turn, and did not see what was freed here.
    boolean freed = hasRoom() != hadRoom || held.all.size() < batches;
    return freed || (wasPacing && !pacing) ? now : next;
  }

  /**
   * Goes on with the backlog. While batches in memory fail, they probe the destination alone, and
   * go first when it is back.
   */
  public long replay(long now) {
    SpoolDirectory directory = disk.directory();
    return directory == null || recovery.isRunning() || sender.isFailing() || sender.isThrottled()
        ? Nanos.NEVER
        : replay.advance(directory, now);
  }

  /** Stops for good. The sender must then abandon what it has been given. */
  public void abandon(DeliveryException failure, long now) {
    held.sendAll(now);
    replay.abandon(failure, now);
    backlog.abandon(KEPT);
    if (recovery.isRunning() && !abandoned) {
      parts.host.failFlushes(SpoolRecord.RECOVERED, KEPT);
    }
    abandoned = true;
  }

  /** Frees the directory. It blocks for a moment. */
  public void close(long now) {
    long left = segments.live().stream().mapToLong(segment -> segment.unsettled).sum();
    if (left > 0) {
      parts.host.report(
          left
              + (left == 1 ? " log entry stays" : " log entries stay")
              + " in the spool "
              + parts.codec.settings().directory()
              + " until the next start.");
    }
    disk.close(now);
    busy = false;
  }

  /** Gives the disk the batches whose time has come, and returns when to look again. */
  private long write(boolean deferring, long dueBefore, long now) {
    int due = deferring ? held.countDue(dueBefore, now) : held.all.size();
    long next = disk.advance(held.all.subList(0, due), now);
    return due < held.all.size()
        ? Math.min(next, held.all.get(due).takenAt + HeldBatches.GRACE)
        : next;
  }

  /** Whether to let the queue fill, since a job must not outrun a destination that works. */
  private boolean isPacing(long now) {
    return parts.paced
        && !sender.isFailing()
        && now - Math.max(answeredAt(), idleAt) < SECONDS.toNanos(disk.isHalfFull() ? 30 : 1);
  }

  private long answeredAt() {
    return Math.max(sender.answeredAt(), replay.sender.answeredAt());
  }
}
