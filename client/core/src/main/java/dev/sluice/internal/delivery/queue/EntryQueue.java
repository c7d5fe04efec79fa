package dev.sluice.internal.delivery.queue;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import org.jctools.queues.atomic.MpscUnboundedAtomicArrayQueue;

/**
 * The lock-free queue from callers to the writer. An entry holds its share of the budget from
 * before it is queued until it is settled, so batches in flight count against the bound too.
 *
 * <p>An entry's <em>position</em> is the number of entries queued before it.
 */
public final class EntryQueue {
  /** Unbounded by itself, so that it takes no memory in advance; the budget bounds it. */
  private final MpscUnboundedAtomicArrayQueue<Entry> entries =
      new MpscUnboundedAtomicArrayQueue<>(1024);

  private final Budget budget = new Budget();
  private final Capacity whole;
  private final Capacity ordinary;
  private final Severity flushSeverity;
  private final Mailbox mailbox;

  /** The bytes that requests hold back for a failure, which count against the bound too. */
  private final LongSupplier heldElsewhere;

  // Callers raise these after queueing, and the writer lowers them before it looks at the queue.
  public final AtomicBoolean severeQueued = new AtomicBoolean();
  public final AtomicBoolean awaitedQueued = new AtomicBoolean();

  /**
   * How full the budget must get for the writer to have work. The writer sets it and then looks at
   * the budget; a caller reserves and then looks at it; so one of them notices.
   */
  private volatile Capacity wakeAt = new Capacity(1, Long.MAX_VALUE);

  public EntryQueue(DeliverySettings settings, LongSupplier heldElsewhere, Mailbox mailbox) {
    this.heldElsewhere = heldElsewhere;
    this.whole = settings.queue();
    this.ordinary = whole.ordinary();
    this.flushSeverity = settings.flushSeverity();
    this.mailbox = mailbox;
  }

  public static boolean mayUseReserve(Entry entry) {
    return entry.severity().isAtLeast(Severity.WARNING);
  }

  /**
   * Queues the entry if there is room. Any thread may call this.
   *
   * @param awaited whether someone waits for its acknowledgement
   */
  public boolean offer(Entry entry, boolean awaited) {
    return budget.tryReserve(entry.weight(), limitFor(entry)) && add(entry, awaited);
  }

  /** Like {@link #offer}, for an entry that has waited since before any closing. */
  public boolean admit(Entry entry, boolean awaited) {
    return budget.tryReserveEvenIfClosed(entry.weight(), limitFor(entry)) && add(entry, awaited);
  }

  public boolean couldEverHold(Entry entry) {
    return entry.weight() <= (mayUseReserve(entry) ? whole : ordinary).bytes();
  }

  public boolean isHalfFull() {
    return budget.entries() >= ordinary.entries() / 2 || budget.bytes() >= ordinary.bytes() / 2;
  }

  public Budget budget() {
    return budget;
  }

  /** Returns the position of the next entry to be queued. */
  public long tail() {
    return entries.currentProducerIndex();
  }

  /** Returns the position of the next entry to be taken. */
  public long head() {
    return entries.currentConsumerIndex();
  }

  /**
   * Takes entries up to the limit, and at least one if there is one. For the writer only.
   *
   * @param toSend whether to redact them, which can make them heavier than their share of the
   *     budget
   */
  public Batch take(Capacity limit, boolean toSend) {
    long first = head();
    int most = (int) Math.min(limit.entries(), tail() - first);
    List<Entry> taken = new ArrayList<>(most);
    long reserved = 0;
    long bytes = 0;
    for (Entry next = entries.peek(); next != null; next = entries.peek()) {
      if (taken.size() == most || (bytes > 0 && bytes + next.weight() > limit.bytes())) {
        break;
      }
      Entry ready;
      try {
        ready = toSend && next.redaction() != null ? next.redaction().apply(next) : next;
      } catch (OutOfMemoryError exhausted) {
        break; // Those taken so far are in no queue any more, and must still get their batch.
      }
      taken.add(ready);
      bytes += ready.weight();
      reserved += entries.remove().weight();
    }
    return new Batch(first, taken, reserved);
  }

  /** Asks callers to wake the writer once the budget holds this much. */
  public void wakeWriterAt(Capacity held) {
    wakeAt = held;
    wakeWriterIfDue();
  }

  private boolean add(Entry entry, boolean awaited) {
    try {
      entries.add(entry);
    } catch (OutOfMemoryError noChunk) {
      budget.release(1, entry.weight());
      return false;
    }
    if (awaited) {
      raise(awaitedQueued);
    } else if (entry.severity().isAtLeast(flushSeverity)) {
      raise(severeQueued);
    }
    wakeWriterIfDue();
    return true;
  }

  private void raise(AtomicBoolean flag) {
    if (!flag.get() && flag.compareAndSet(false, true)) {
      mailbox.wake();
    }
  }

  private void wakeWriterIfDue() {
    Capacity due = wakeAt;
    if (budget.entries() >= due.entries() || budget.bytes() >= due.bytes()) {
      mailbox.wake();
    }
  }

  private Capacity limitFor(Entry entry) {
    Capacity limit = mayUseReserve(entry) ? whole : ordinary;
    long held = heldElsewhere.getAsLong();
    return held == 0 ? limit : new Capacity(limit.entries(), limit.bytes() - held);
  }
}
