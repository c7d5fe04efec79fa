package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.segment.RecordHeader;
import dev.sluice.internal.segment.SpoolDirectory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sends the backlog on a few calls of its own. A chunk gets one attempt. If that fails, its entries
 * go to the end of the line, so that they hold up no others.
 */
final class Replay implements Sender.Listener<Chunk> {
  /** A quarter of the default for the entries in memory. */
  private static final int CALLS = 4;

  /** How long a range waits after it could not be read. */
  private static final long DETOUR = SECONDS.toNanos(5);

  /** A destination that has answered nothing for this long does not count as working. */
  private static final long SILENCE = MINUTES.toNanos(5);

  private final Sender<Chunk> sender;
  final ReplayPace pace;
  private final SegmentTable segments;
  private final SpoolParts parts;
  private final Intake intake;
  private @Nullable ReadTask read;

  // The records that have left memory with entries unsettled, in that order.
  private @Nullable SpoolRecord firstReturned;
  private @Nullable SpoolRecord lastReturned;

  private long workingSince;
  private long nextReportAt;

  Replay(SegmentTable segments, SpoolParts parts) {
    this.segments = segments;
    this.intake = parts.intake();
    this.parts = parts;
    this.sender = parts.sender().beside(CALLS, this);
    this.pace = new ReplayPace(parts, sender);
  }

  /** Returns when the destination last answered a call, of the backlog or not. */
  long answeredAt() {
    return Math.max(sender.answeredAt(), parts.sender().answeredAt());
  }

  /** It covers the backlog too. */
  long oldestPosition() {
    return Math.min(segments.backlogPosition(), sender.oldestPosition());
  }

  void poll(long now, long hurryTime) {
    sender.poll(now, hurryTime);
    workingSince = answeredAt() == 0 || now - answeredAt() >= SILENCE ? now : workingSince;
    pace.poll(now);
    takeBack(now);
    if (read != null && read.isDone()) {
      conclude(read, now);
    }
  }

  /** Reads and sends what is due, and returns when to look again. */
  long advance(SpoolDirectory directory, long now) {
    long next = read == null && sender.hasRoom() ? startReading(directory, now) : Nanos.NEVER;
    return Math.min(next, sender.start(now));
  }

  void abandon(DeliveryException failure, long now) {
    sender.abandon(failure);
    takeBack(now);
    read = null;
  }

  @Override
  public void onSettled(PendingBatch<Chunk> settled) {
    List<Chunk.Item> items = settled.batch.items();
    int delivered = 0;
    for (int i = 0; i < items.size(); i++) {
      Chunk.Item item = items.get(i);
      SpoolRecord record = item.record();
      if (settled.mayYetSucceed()) {
        record.failedCall = settled;
      } else {
        settle(record, item.index(), settled.failureOf(i));
        delivered += settled.failureOf(i) == null ? 1 : 0;
      }
      if (--record.inMemory == 0 && record.unsettled > 0) {
        noteReturned(record);
      }
    }
    if (!settled.mayYetSucceed()) {
      items.get(0).record().retry.noteAnswer();
    }
    pace.noteSettled(settled);
    intake.counters.delivered.addAndGet(delivered);
    intake.waitingRoom.noteProgress(settled.failure);
    parts.reporter().noteSettled(settled.failure);
    if (settled.passingProblem != null) {
      parts.reporter().noteRetry(settled.passingProblem);
    }
  }

  @Override
  public boolean mayRetry(PendingBatch<Chunk> batch, boolean worthRetrying, long now) {
    return false;
  }

  private void settle(SpoolRecord record, int index, @Nullable DeliveryException failure) {
    if (failure != null) {
      RecordHeader header = requireNonNull(record.header);
      intake.counters.countLost(
          failure.lossCause(),
          header.severity(index),
          1,
          header.earliestMillis(),
          header.latestMillis());
      parts.reporter().explain(failure);
    }
    intake.subscribers.settle(record.positionOf(index), record.positionOf(index + 1), failure);
    segments.settle(record, index, index + 1);
  }

  private void noteReturned(SpoolRecord record) {
    if (firstReturned == null || lastReturned == null) {
      firstReturned = record;
    } else {
      lastReturned.next = record;
    }
    lastReturned = record;
  }

  /** Puts the returned records into the backlog again, unless their time is up. */
  private void takeBack(long now) {
    for (SpoolRecord record; (record = firstReturned) != null; ) {
      PendingBatch<?> call = record.failedCall;
      RetryState retry = call == null ? record.retry : record.retry.after(call, answeredAt(), now);
      boolean overdue = retry.isOverdue(record.retry, workingSince, sender.maxRetryTime);
      // A record that has only failed beside others may be sound.
      boolean hopeless =
          overdue
              && retry.wasRefusedOften()
              && requireNonNull(call).passingProblem != null
              && call.batch.size() <= record.unsettled;
      DeliveryException failure = hopeless ? lastFailureOf(requireNonNull(call)) : null;
      if (failure == null) {
        segments.addToBacklog(record, retry);
      }
      firstReturned = record.next;
      record.next = null;
      record.failedCall = null;
      for (int i = 0; failure != null && i < record.settled.length; i++) {
        if (!record.settled[i]) {
          settle(record, i, failure);
        }
      }
      if (overdue) {
        pace.resume(); // Or refused records could come faster than they are given up.
      }
    }
  }

  private static DeliveryException lastFailureOf(PendingBatch<?> call) {
    DeliveryException failure = requireNonNull(call.failure);
    return new DeliveryException(
        failure.lossCause(),
        "Gave up on entries that kept failing while the destination took others. "
            + call.passingProblem,
        failure.getCause());
  }

  private long startReading(SpoolDirectory directory, long now) {
    if (now < pace.pausedUntil()) {
      return pace.pausedUntil();
    }
    RecordRange range = segments.nextInBacklog(each -> true);
    RecordRange own = pace.hasCredit() ? segments.nextInBacklog(each -> !each.isRecovered()) : null;
    if (own != null && pace.dueAt(own) <= Math.max(now, pace.dueAt(requireNonNull(range)))) {
      range = own;
    }
    if (range == null || pace.dueAt(range) > now) {
      return range == null ? Nanos.NEVER : pace.dueAt(range);
    }
    ReadTask next =
        new ReadTask(
            range,
            directory.fileOf(range.segment.number),
            parts.codec(),
            Math.min(parts.callLimit().entries(), range.retry.portion(answeredAt())));
    parts.start(next, parts.threads().reading(), next::work);
    read = next;
    // Those that have failed take turns.
    range.retry.dueAt = range.retry.isNew() ? 0 : now;
    return Nanos.NEVER;
  }

  private void conclude(ReadTask done, long now) {
    Throwable failure = done.range.segment.gone ? null : done.failure();
    if (failure != null) {
      done.range.retry.failedAt = now;
      done.range.retry.dueAt = now + DETOUR;
      if (now >= nextReportAt) {
        parts.report(
            "The spool's file "
                + done.file
                + " cannot be read: "
                + SpoolDirectory.describe(failure)
                + ". It will be tried again.");
        nextReportAt = now + MINUTES.toNanos(10);
      }
    } else if (!done.range.segment.gone) {
      accept(done, done.range, now);
    }
    read = null;
  }

  private void accept(ReadTask done, RecordRange range, long now) {
    DeliveryException damage = SegmentTable.damageTo(done.file);
    Chunk chunk = done.chunk;
    long from = range.firstPosition;
    long[] rest = range.countWithout(done.records);
    if (chunk != null && rest != null) {
      sender.add(chunk, now); // From here on, nothing needs memory.
      range.bySeverity = rest;
      pace.noteRead(chunk, now);
      for (int i = 0; i < chunk.size(); i++) {
        SpoolRecord record = chunk.items().get(i).record();
        if (record.inMemory++ == 0) {
          record.retry = range.retry;
          intake.subscribers.settle(from, record.firstPosition, damage); // A gap was damaged.
          from = record.positionOf(record.settled.length);
        }
      }
    }
    intake.subscribers.settle(from, done.position, damage);
    range.firstPosition = done.position;
    if (done.offset >= range.end || range.size() == 0) {
      segments.removeFromBacklog(range, damage);
    } else {
      range.start = done.offset;
    }
  }
}
