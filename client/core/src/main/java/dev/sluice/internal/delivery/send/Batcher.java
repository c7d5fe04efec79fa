package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Batch;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.QueueRedactor;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Decides when the queued entries leave: by size, time, severity or request. Writer thread only.
 */
public final class Batcher {
  /** The first severe entry leaves at once; a burst after it shares one call for each such span. */
  public static final long SEVERE_FLUSH_SPACING = MILLISECONDS.toNanos(25);

  private final EntryQueue queue;
  private final QueueRedactor redactor;
  private final Outbox<Batch> outbox;
  private final Consumer<Batch> onTaken;
  private final Capacity callLimit;
  private final long flushInterval;

  /** Entries before this position leave as soon as the outbox has room. */
  private long dueBefore;

  private long intervalEndsAt = Nanos.NEVER;
  private long nextSevereFlushAt;

  public Batcher(
      EntryQueue queue,
      Executor redaction,
      Outbox<Batch> outbox,
      DeliverySettings settings,
      Consumer<Batch> onTaken) {
    this.queue = queue;
    this.redactor = new QueueRedactor(queue, redaction);
    this.outbox = outbox;
    this.onTaken = onTaken;
    this.callLimit = settings.batch();
    this.flushInterval = settings.flushInterval();
  }

  /** Takes in what callers have queued, and notes whether it calls for a flush. */
  public void collect(long now) {
    boolean mayFlushForSeverity = now >= nextSevereFlushAt;
    queue.wakeWriterOnSevere(mayFlushForSeverity);
    queue.collect();
    boolean severe = mayFlushForSeverity && queue.severeEnd > dueBefore;
    if (severe) {
      nextSevereFlushAt = now + SEVERE_FLUSH_SPACING;
    }
    if (severe || queue.awaitedEnd > dueBefore || now >= intervalEndsAt) {
      flush();
    }
  }

  /** Makes everything collected so far due. */
  public void flush() {
    dueBefore = queue.end();
    intervalEndsAt = Nanos.NEVER;
  }

  /** Returns the position up to which entries are due, whether they have left or not. */
  public long dueBefore() {
    return dueBefore;
  }

  /**
   * Gives the outbox what is due, and returns when to look again.
   *
   * @param eager whether to go ahead without waiting for a batch to fill
   */
  public long advance(long now, boolean eager) {
    boolean redacting = false;
    Capacity limit = outbox.limit(callLimit);
    while (!redacting && outbox.hasRoom() && isDue(limit, eager)) {
      redacting = !redactor.prepare(limit, outbox.willFreeRoom(), now);
      if (!redacting) {
        onTaken.accept(queue.take(limit, true, batch -> outbox.add(batch, now)));
        limit = outbox.limit(callLimit);
      }
    }
    if (queue.size() == 0 && (queue.head() <= dueBefore || !outbox.defers(now))) {
      intervalEndsAt = Nanos.NEVER;
      queue.wakeWriterAt(1, Long.MAX_VALUE); // The next entry starts the interval.
    } else {
      intervalEndsAt = Math.min(intervalEndsAt, now + flushInterval);
      boolean takesMore = outbox.hasRoom() && !redacting;
      queue.wakeWriterAt(
          takesMore ? limit.entries() : Integer.MAX_VALUE,
          takesMore ? limit.bytes() : Long.MAX_VALUE);
    }
    long next = Math.min(intervalEndsAt, now < nextSevereFlushAt ? nextSevereFlushAt : Nanos.NEVER);
    return redacting ? Math.min(next, now + QueueRedactor.PATIENCE) : next;
  }

  private boolean isDue(Capacity limit, boolean eager) {
    return queue.size() > 0
        && (eager
            || queue.head() < dueBefore
            || queue.size() >= limit.entries()
            || queue.sizeInBytes() >= limit.bytes());
  }
}
