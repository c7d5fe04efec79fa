package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.segment.DirectoryLock;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolSettings;
import dev.sluice.internal.transport.Task;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Gives the writing and the syncing thread one task at a time, and keeps the files in bounds. */
final class Disk {
  /**
   * How long it leaves a disk alone after a failure, and when a task starts to count as stalled.
   */
  private static final long PAUSE = SECONDS.toNanos(1);

  /** How often it looks whether the files with pending entries are still there. */
  static final long CHECK_INTERVAL = SECONDS.toNanos(1);

  /** With a healthy destination, most segments are deleted before they are forced to the device. */
  private static final long SYNC_INTERVAL = SECONDS.toNanos(1);

  /** A task that takes this long is reported. */
  private static final long HUNG = SECONDS.toNanos(10);

  /** How long the disk must have been without a failure before the next is news. */
  private static final long QUIET = MINUTES.toNanos(1);

  /** How long a close waits for the running task, and then for the last one. */
  private static final long CLOSING_TIME = MILLISECONDS.toNanos(600);

  private final SpoolParts parts;
  private final SpoolSettings settings;
  private final SegmentTable segments;

  /** Null while another client has it. */
  @Nullable SpoolDirectory directory;

  private @Nullable Segment active;
  private @Nullable WriteTask task;
  private long startedAt;
  private long pausedUntil;
  private long checkedAt = -1;
  private @Nullable Task sync;
  private long nextSyncAt;

  /** The number of the first segment that was written since the last sync, if any was. */
  private long unsyncedFrom = Long.MAX_VALUE;

  // It says once that the disk fails, and once that it works, however often that changes between.
  private boolean failureReported;
  private long nextReportAt;

  /** Whether the latest task failed, and there has been work to do ever since. */
  private boolean failing;

  /** The room that the next batch needs, if the last task found too little. */
  private long neededBytes;

  /**
   * Locks the directory. If another client has it, each pause ends with a new try.
   *
   * @throws IllegalStateException if it cannot be used
   */
  Disk(SegmentTable segments, SpoolParts parts) {
    this.parts = parts;
    this.settings = parts.codec().settings();
    this.segments = segments;
    try {
      this.directory = SpoolDirectory.open(settings.directory());
    } catch (DirectoryLock.InUseException inUse) {
      failing = true;
      reportFailure(SpoolDirectory.describe(inUse), 0);
    } catch (IOException failure) {
      throw new IllegalStateException(
          Text.printable(unusable(SpoolDirectory.describe(failure))), failure);
    }
  }

  boolean isHalfFull() {
    return segments.bytes() > settings.maxBytes() / 2;
  }

  /** Whether it has just failed, and is left alone. */
  boolean isPaused(long now) {
    return now < pausedUntil;
  }

  boolean isWorking(long now) {
    return !failing && (task == null || now - startedAt < PAUSE);
  }

  boolean isBusy() {
    return !failing && (task != null || segments.hasChores());
  }

  /** Whether the next batch can only be written if a segment goes. */
  boolean lacksRoom() {
    return task == null
        && neededBytes > 0
        && segments.liveBytes() + neededBytes > settings.maxBytes();
  }

  /** Whether it has pending entries whose files it has not seen since that time. */
  boolean needsCheck(long since) {
    return checkedAt < since && segments.unsettled() > 0;
  }

  /** Takes in what the disk has done. */
  void poll(long now) {
    WriteTask last = task;
    if (last != null && last.isDone()) {
      conclude(last, now);
    } else if (last != null && now - startedAt >= HUNG) {
      reportFailure("a write has not returned for " + NANOSECONDS.toSeconds(HUNG) + " s", now);
    }
    if (task == null && sync != null && sync.isDone()) {
      Throwable failure = sync.failure();
      if (failure != null) {
        sealActive(); // After a failed sync, a later one may succeed without the data.
        reportFailure(SpoolDirectory.describe(failure), now);
      }
      sync = null;
    }
  }

  /** Starts the next task and the next sync, if they are due, and returns when to look again. */
  long advance(List<LiveBatch> live, long checkSince, long now) {
    long next = startSync(now);
    if (task != null || now < pausedUntil) {
      return task != null ? next : Math.min(next, pausedUntil);
    }
    List<LiveBatch> batches = directory == null ? List.of() : toAppend(live);
    boolean check = needsCheck(checkSince);
    if (!batches.isEmpty() || directory == null || check || segments.hasChores()) {
      WriteTask started = new WriteTask(directory, parts.codec(), segments, check, batches, active);
      parts.start(started, parts.threads().writing(), started::work);
      segments.clearMarks();
      task = started;
      startedAt = now;
    }
    failing &= task != null;
    return next;
  }

  /** Frees the directory. It blocks for a moment. */
  void close(long now) {
    boolean answers = task == null || awaitWriting();
    if (task != null && task.isDone()) {
      conclude(task, now);
    }
    WriteTask running = task;
    if (running == null) {
      sealActive();
    }
    SpoolDirectory open = directory;
    WriteTask last = new WriteTask(open, parts.codec(), segments, false, List.of(), null);
    List<Long> unsynced = unsynced();
    // If this fails, a record that is left unmarked is sent once more, and hidden as a duplicate.
    parts.start(
        last,
        parts.threads().writing(),
        () -> {
          // The lock goes before the sync, which may outlast the wait.
          try (SpoolDirectory locked = running == null ? open : running.directory) {
            if (locked != null && locked.equals(open) && locked.isLocked()) {
              last.update(locked);
            }
          }
          if (open != null && !unsynced.isEmpty()) {
            open.sync(unsynced);
          }
        });
    parts.threads().close(!answers || !awaitWriting());
  }

  /** Returns whether the writing thread has got through its tasks in time. */
  private boolean awaitWriting() {
    CountDownLatch done = new CountDownLatch(1);
    parts.threads().writing().execute(done::countDown);
    try {
      return done.await(CLOSING_TIME, NANOSECONDS);
    } catch (InterruptedException interrupted) {
      return false;
    }
  }

  /** Starts a sync if one is due, and returns when to look again. */
  private long startSync(long now) {
    SpoolDirectory open = directory;
    if (open == null || sync != null || unsyncedFrom == Long.MAX_VALUE) {
      return Nanos.NEVER;
    }
    if (now < nextSyncAt) {
      return nextSyncAt;
    }
    List<Long> numbers = unsynced();
    if (!numbers.isEmpty()) {
      Task started = new Task();
      parts.start(started, parts.threads().syncing(), () -> open.sync(numbers));
      sync = started;
      nextSyncAt = now + SYNC_INTERVAL;
    }
    unsyncedFrom = Long.MAX_VALUE;
    return Nanos.NEVER;
  }

  private List<Long> unsynced() {
    return segments.where(each -> each.number >= unsyncedFrom && each.unsettled > 0).stream()
        .map(each -> each.number)
        .toList();
  }

  /** Returns the batches for the next task, and sees to it that they have a segment. */
  private List<LiveBatch> toAppend(List<LiveBatch> live) {
    List<LiveBatch> batches = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < live.size() && bytes < parts.segmentBytes() / 4; i++) {
      if (live.get(i).toBeWritten) {
        batches.add(live.get(i));
        bytes += live.get(i).batch.bytes();
      }
    }
    neededBytes = batches.isEmpty() ? 0 : neededBytes;
    if (batches.isEmpty() || lacksRoom()) {
      return List.of();
    }
    if (active == null || active.gone) {
      Segment fresh = new Segment(segments.nextNumber(), 0);
      segments.add(fresh);
      active = fresh;
    }
    return batches;
  }

  /** It can be repeated up to where it forgets the task, and from there needs no memory. */
  private void conclude(WriteTask done, long now) {
    SpoolDirectory before = directory;
    SpoolDirectory after = done.directory;
    boolean relocked = !Objects.equals(before, after);
    for (Segment segment : relocked ? segments.where(each -> !each.gone) : done.missing) {
      if (!relocked || after == null || !after.found.containsKey(segment.number)) {
        segments.drop(
            segment, SegmentTable.damageTo(requireNonNull(before).fileOf(segment.number)));
      }
    }
    if (relocked) {
      sealActive();
    }
    // After a new lock, a file that was to be deleted may be another client's of the same name.
    segments.forget(segment -> relocked ? segment.gone : segment.deleted);
    task = null;
    directory = after;
    checkedAt = done.toCheck.isEmpty() ? checkedAt : startedAt;
    noteAppends(done);
    Throwable failure = done.failure() != null ? done.failure() : done.deletionFailure;
    failing = failure != null;
    if (done.failure() != null || (active != null && active.bytes >= parts.segmentBytes())) {
      sealActive();
    }
    pausedUntil = failure == null ? 0 : now + PAUSE;
    if (failure != null) {
      reportFailure(SpoolDirectory.describe(failure), now);
    } else if (failureReported && (relocked || !done.headers.isEmpty())) {
      parts.report("The spool " + settings.directory() + " works again.");
      failureReported = false;
    }
  }

  private void reportFailure(String reason, long now) {
    if (!failureReported && now >= nextReportAt) {
      parts.report(unusable(reason) + " Entries are still sent, and wait in memory until it can.");
      failureReported = true;
    }
    nextReportAt = now + QUIET;
  }

  private String unusable(String reason) {
    return "The spool " + settings.directory() + " cannot be used: " + reason + ".";
  }

  private void noteAppends(WriteTask done) {
    for (int i = 0; i < done.headers.size(); i++) {
      done.batches.get(i).toBeWritten = false;
      Segment target = requireNonNull(done.target);
      segments.noteWritten(done.batches.get(i).record, target, done.headers.get(i));
      unsyncedFrom = Math.min(unsyncedFrom, target.number);
    }
    if (!done.batches.isEmpty()) {
      neededBytes = done.refusedBytes == 0 ? 0 : done.refusedBytes + SegmentHeader.BYTES;
    }
    if (neededBytes > settings.maxBytes()) {
      done.batches.get(done.headers.size()).toBeWritten = false;
      neededBytes = 0;
    }
  }

  private void sealActive() {
    if (active != null) {
      segments.seal(active);
      active = null;
    }
  }
}
