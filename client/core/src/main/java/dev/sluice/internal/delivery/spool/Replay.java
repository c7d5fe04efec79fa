package dev.sluice.internal.delivery.spool;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.delivery.send.PendingBatch;
import dev.sluice.internal.delivery.send.Sender;
import dev.sluice.internal.segment.Frame;
import dev.sluice.internal.segment.SpoolDirectory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Sends the backlog, oldest first, on a few calls of its own and one chunk ahead. */
final class Replay implements Sender.Listener<Chunk> {
  /** A quarter of the default for the entries in memory. */
  private static final int CALLS = 4;

  private static final long PAUSE = SECONDS.toNanos(1);

  /** How long later spans go before one that could not be read. */
  private static final long DETOUR = SECONDS.toNanos(5);

  final Sender<Chunk> sender;
  private final Backlog backlog;
  private final Segments segments;
  private final Denials denials;
  private final SpoolHost host;
  private final Spool.Parts parts;
  private @Nullable ReadTask read;

  /** What was read and waits for a call. */
  private @Nullable Chunk ready;

  private long pausedUntil;
  private long nextReportAt;

  Replay(Backlog backlog, Segments segments, Denials denials, Spool.Parts parts) {
    this.backlog = backlog;
    this.segments = segments;
    this.denials = denials;
    this.host = parts.host();
    this.parts = parts;
    this.sender = parts.sender().beside(CALLS, this);
  }

  long oldestPosition() {
    return Math.min(
        sender.oldestPosition(), ready == null ? Long.MAX_VALUE : ready.firstPosition());
  }

  void poll(long now) {
    sender.poll(now);
    if (read != null && read.isDone()) {
      conclude(read, now);
    }
  }

  /** Reads and sends what is due, and returns when to look again. */
  long advance(SpoolDirectory directory, long now) {
    if (sender.hasRoom() && !sender.isThrottled()) {
      handOver(now);
    }
    Span span = read == null && ready == null && now >= pausedUntil ? backlog.next(now) : null;
    if (span != null) {
      ReadTask next =
          new ReadTask(
              span, directory.fileOf(span.segment.number), parts.codec(), parts.batch().entries());
      next.start(parts.threads().reading(), host::wakeWriter);
      read = next;
    }
    sender.resumeAfterOutage(now);
    return sender.start(now);
  }

  void abandon(DeliveryException failure, long now) {
    handOver(now);
    sender.abandon(failure);
    read = null;
  }

  void abandonDropped(DeliveryException failure, long now) {
    if (ready != null && ready.isDropped()) {
      handOver(now);
    }
    sender.abandonIf(Chunk::isDropped, failure);
  }

  @Override
  public void onSettled(PendingBatch<Chunk> settled) {
    List<Chunk.Item> items = settled.batch().items();
    int delivered = 0;
    for (int i = 0; i < items.size(); i++) {
      Chunk.Item item = items.get(i);
      DeliveryException failure = settled.failureOf(i);
      boolean kept = Spool.isShutdown(failure) && item.record.isOnDisk();
      if (failure == null) {
        delivered++;
      } else if (!kept) {
        Frame frame = requireNonNull(item.record.frame);
        host.counters()
            .countLost(
                failure.lossCause(),
                item.severity,
                1,
                frame.earliestMillis(),
                frame.latestMillis());
        host.explainLoss(failure);
      }
      failure = kept ? Spool.KEPT : failure;
      if (failure != null && (kept || item.position != SpoolRecord.RECOVERED)) {
        host.failFlushes(item.position, failure);
      }
      if (item.receipt != null) {
        host.answer(item.receipt, failure);
      }
      if (!kept) {
        segments.settle(item.record, 1);
      }
    }
    host.counters().countDelivered(delivered);
    host.noteSettled(settled.failure());
  }

  @Override
  public void onRetry(String reason) {
    host.onRetry(reason);
  }

  @Override
  public boolean mayRetry(PendingBatch<Chunk> batch, boolean denied, boolean inTime, long now) {
    return !(denied && denials.isFinal(batch.addedAt(), now));
  }

  private void handOver(long now) {
    if (ready != null) {
      sender.add(ready, now);
      ready = null;
    }
  }

  private void conclude(ReadTask done, long now) {
    Span span = done.span;
    Throwable failure = done.failure();
    if (failure != null) {
      span.readableAt = now + DETOUR;
      pausedUntil = now + PAUSE;
      if (now >= nextReportAt && backlog.contains(span)) {
        host.report(
            "The spool's file "
                + done.file
                + " cannot be read: "
                + SpoolDirectory.describe(failure)
                + ". It will be tried again.");
        nextReportAt = now + MINUTES.toNanos(10);
      }
    } else if (backlog.contains(span)) {
      accept(done, span);
    }
    read = null;
  }

  private void accept(ReadTask done, Span span) {
    DeliveryException damage =
        new DeliveryException(
            LossCause.INTERNAL_ERROR,
            "The spool's file " + done.file + " is damaged or missing.",
            null);
    Chunk chunk = done.chunk;
    if (chunk != null && ready == null && span.tryRemove(done.records)) {
      ready = chunk;
    }
    if (ready != null) {
      backlog.receipts.giveTo(ready.items());
    }
    if (done.position - span.firstPosition > (ready == null ? 0 : ready.size())) {
      backlog.lose(span, done.position, damage);
    }
    span.start = done.offset;
    span.firstPosition = done.position;
    if (span.start >= span.end) {
      backlog.remove(span, damage);
    }
  }
}
