package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.segment.DirectoryLock;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SegmentHeader;
import dev.sluice.internal.segment.SpoolDirectory;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.SpoolSettings;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Gives the writing thread one task at a time, and keeps the files within their bound. */
final class Disk {
  private static final long LARGEST_SEGMENT = 8 << 20;

  /** A full spool drops one segment, so none is more than this part of it. */
  private static final int LEAST_SEGMENTS = 16;

  /**
   * How long it leaves a disk alone after a failure, and when a task starts to count as stalled.
   */
  private static final long PAUSE = SECONDS.toNanos(1);

  /** How often it looks whether the files with pending entries are still there. */
  static final long CHECK_INTERVAL = SECONDS.toNanos(1);

  /** How long a close waits for the running task, and then for the last one. */
  private static final long CLOSING_TIME = MILLISECONDS.toNanos(600);

  private final SpoolCodec codec;
  private final SpoolSettings settings;
  private final SegmentTable segments;
  private final Backlog backlog;
  private final SpoolThreads threads;
  private final Runnable wakeWriter;
  private final SpoolFiles files;
  private final DiskStatus status;
  private final SyncSchedule syncs;

  /** Null while another client has it. */
  private @Nullable SpoolDirectory directory;

  private @Nullable Segment active;
  private @Nullable WriteTask task;
  private long startedAt;
  private long pausedUntil;
  private long checkedAt = -1;
  private boolean checking;

  /** Whether the latest task failed, and there has been work to do ever since. */
  private boolean failing;

  /** The room that the next batch needs, if the last task found too little. */
  private long neededBytes;

  /**
   * Locks the directory. If another client has it, each pause ends with a new try.
   *
   * @throws IllegalStateException if it cannot be used
   */
  Disk(
      SpoolCodec codec,
      SegmentTable segments,
      Backlog backlog,
      SpoolThreads threads,
      SpoolHost host) {
    this.backlog = backlog;
    this.codec = codec;
    this.settings = codec.settings();
    this.segments = segments;
    this.threads = threads;
    this.wakeWriter = host::wakeWriter;
    this.files = new SpoolFiles(settings.directory());
    this.status = new DiskStatus(host, settings.directory());
    this.syncs = new SyncSchedule(segments, threads.syncing(), wakeWriter);
    try {
      this.directory = files.open();
    } catch (DirectoryLock.HeldException held) {
      failing = true;
      status.noteFailure(SpoolDirectory.describe(held), 0);
    } catch (IOException failure) {
      throw new IllegalStateException(
          Text.printable(
              "The spool "
                  + settings.directory()
                  + " cannot be used: "
                  + SpoolDirectory.describe(failure)
                  + "."),
          failure);
    }
  }

  @Nullable SpoolDirectory directory() {
    return directory;
  }

  long segmentBytes() {
    return Math.min(LARGEST_SEGMENT, settings.maxBytes() / LEAST_SEGMENTS);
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
    } else if (last != null && now - startedAt >= DiskStatus.HUNG) {
      status.noteFailure(
          "a write has not returned for " + NANOSECONDS.toSeconds(DiskStatus.HUNG) + " s", now);
    }
    Throwable unsynced = task == null ? syncs.poll() : null;
    if (unsynced != null) {
      sealActive(); // After a failed sync, a later one may succeed without the data.
      status.noteFailure(SpoolDirectory.describe(unsynced), now);
    }
  }

  /** Starts the next task and the next sync, if they are due, and returns when to look again. */
  long advance(List<LiveBatch> live, long checkSince, long now) {
    long next = directory == null ? Nanos.NEVER : syncs.advance(directory, now);
    if (task != null || now < pausedUntil) {
      return task != null ? next : Math.min(next, pausedUntil);
    }
    WriteTask.Appends appends = directory == null ? null : appendsOf(live);
    boolean check = needsCheck(checkSince);
    if (appends != null || directory == null || check || segments.hasChores()) {
      List<Segment> toCheck =
          check ? segments.live().stream().filter(each -> each.unsettled > 0).toList() : List.of();
      WriteTask started = new WriteTask(files, directory, codec, segments, toCheck, appends);
      started.start(threads.writing(), wakeWriter);
      segments.clearChores();
      task = started;
      startedAt = now;
      checking = check;
    }
    failing &= task != null;
    return next;
  }

  /** Frees the directory. It blocks for a moment. */
  void close(long now) {
    boolean answers = task == null || runAndWait(() -> {});
    if (task != null && task.isDone()) {
      conclude(task, now);
    }
    if (task == null) {
      sealActive();
    }
    SpoolDirectory open = directory;
    WriteTask chores = new WriteTask(files, open, codec, segments, List.of(), null);
    List<Long> unsynced =
        segments.live().stream()
            .filter(segment -> segment.needsSync)
            .map(segment -> segment.number)
            .toList();
    Runnable last =
        () -> {
          try {
            // The lock goes before the sync, which may outlast the wait.
            try (files) {
              if (open != null && open.isLocked()) {
                chores.work();
              }
            }
            if (open != null && !unsynced.isEmpty()) {
              open.sync(unsynced);
            }
          } catch (IOException failure) {
            // A record that is left unmarked is sent once more, and hidden as a duplicate.
          }
        };
    if (!answers) {
      threads.writing().execute(last);
    }
    threads.close(!answers || !runAndWait(last));
  }

  /** Returns whether the writing thread has got through it in time. */
  private boolean runAndWait(Runnable work) {
    CountDownLatch done = new CountDownLatch(1);
    threads.writing().execute(work);
    threads.writing().execute(done::countDown);
    try {
      return done.await(CLOSING_TIME, NANOSECONDS);
    } catch (InterruptedException interrupted) {
      return false;
    }
  }

  private WriteTask.@Nullable Appends appendsOf(List<LiveBatch> live) {
    List<LiveBatch> batches = new ArrayList<>();
    long bytes = 0;
    for (int i = 0; i < live.size() && bytes < segmentBytes() / 4; i++) {
      if (live.get(i).toBeWritten) {
        batches.add(live.get(i));
        bytes += live.get(i).batch.bytes();
      }
    }
    if (batches.isEmpty()) {
      neededBytes = 0;
      return null;
    }
    if (lacksRoom()) {
      return null;
    }
    if (active == null || active.gone) {
      Segment fresh = new Segment(segments.nextNumber(), 0);
      segments.add(fresh);
      active = fresh;
    }
    return new WriteTask.Appends(active, batches, settings.maxBytes() - segments.bytes());
  }

  /** It can be repeated up to where it forgets the task, and from there needs no memory. */
  private void conclude(WriteTask done, long now) {
    SpoolDirectory before = directory;
    SpoolDirectory after = done.directory;
    boolean relocked = !Objects.equals(before, after);
    for (Segment segment : relocked ? List.copyOf(segments.live()) : done.missing) {
      if (!relocked || after == null || !after.found().containsKey(segment.number)) {
        backlog.drop(segment, Spool.damageTo(requireNonNull(before).fileOf(segment.number)));
      }
    }
    task = null;
    directory = after;
    checkedAt = checking ? startedAt : checkedAt;
    for (int i = 0; i < done.deleted.length; i++) {
      if (done.deleted[i]) {
        segments.noteDeleted(done.deletions.get(i));
      } else {
        segments.retryDeletion(done.deletions.get(i));
      }
    }
    if (relocked) {
      sealActive();
      segments.cancelDeletions();
    }
    boolean wrote = done.appends != null && noteAppends(done, done.appends);
    Throwable failure = done.failure() != null ? done.failure() : done.deletionFailure;
    failing = failure != null;
    if (done.failure() != null || (active != null && active.bytes >= segmentBytes())) {
      sealActive();
    }
    pausedUntil = failure == null ? 0 : now + PAUSE;
    if (failure == null && (wrote || relocked)) {
      status.noteWritten();
    } else if (failure != null) {
      status.noteFailure(SpoolDirectory.describe(failure), now);
    }
  }

  private boolean noteAppends(WriteTask done, WriteTask.Appends appends) {
    int written = 0;
    for (RecordHeader header;
        written < done.headers.length && (header = done.headers[written]) != null;
        written++) {
      appends.batches().get(written).toBeWritten = false;
      segments.noteWritten(appends.batches().get(written).record, appends.segment(), header);
      syncs.noteWritten();
    }
    neededBytes = done.refusedBytes == 0 ? 0 : done.refusedBytes + SegmentHeader.BYTES;
    if (neededBytes > settings.maxBytes()) {
      appends.batches().get(written).toBeWritten = false;
      neededBytes = 0;
    }
    return written > 0;
  }

  private void sealActive() {
    if (active != null) {
      segments.seal(active);
      active = null;
    }
  }
}
