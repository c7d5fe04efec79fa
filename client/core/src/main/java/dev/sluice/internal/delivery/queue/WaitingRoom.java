package dev.sluice.internal.delivery.queue;

import static java.util.Objects.requireNonNull;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.entry.Entry;
import java.util.LinkedList;
import java.util.Queue;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/**
 * Holds the entries of writes that wait for room in the queue. Callers only hand over and cancel.
 * Everything else happens on the writer, so admission, timeout and cancellation cannot race.
 */
public final class WaitingRoom {
  private static final int MOST_WAITERS = 65_536;
  private static final long LEAST_BYTES = 1 << 20;

  /** Enough for a default {@code flatMap}'s 256 writes of the largest entry. */
  private static final long LEAST_LOSSLESS_BYTES = 128 << 20;

  /** Its count of those offered so far is its ticket. */
  static final class Waiter extends WaitingSubscriber {
    /** True for a {@code deliver}, whose subscriber goes on waiting for the acknowledgement. */
    final boolean awaitsAck;

    /** Null outside the room, since it may stay reachable. */
    @Nullable Entry entry;

    long deadline;

    Waiter(MonoSink<Void> sink, boolean awaitsAck) {
      super(sink);
      this.awaitsAck = awaitsAck;
    }
  }

  final HandOver<Waiter> arrivals = new HandOver<>();
  private final long maxBytes;

  /** Zero for no waiting at all. */
  private final long maxWait;

  private final EntryQueue queue;
  private final DeliveryCounters counters;

  // Each in order of arrival. Severe entries have their own line, as they have their own room.
  // Linked, since an ArrayDeque that fails to grow loses its content.
  @SuppressWarnings("JdkObsolete")
  private final Queue<Waiter> severe = new LinkedList<>();

  @SuppressWarnings("JdkObsolete")
  private final Queue<Waiter> ordinary = new LinkedList<>();

  /** Set by the writer when a wait times out, and cleared when the destination answers. */
  private volatile boolean stalled;

  private volatile boolean someCancelled;

  WaitingRoom(EntryQueue queue, long maxWait, DeliveryCounters counters) {
    this.maxWait = maxWait;
    this.maxBytes =
        Math.max(isLossless() ? LEAST_LOSSLESS_BYTES : LEAST_BYTES, queue.whole.bytes());
    this.queue = queue;
    this.counters = counters;
  }

  /** Whether writes wait without limit, so that a slow destination slows its callers. */
  public boolean isLossless() {
    return maxWait == Nanos.NEVER;
  }

  /** Any thread may call this and the next four. */
  public boolean isEmpty() {
    return arrivals.pendingCount() == 0;
  }

  /** Whether a write should stand in line even if there is room, so as not to overtake others. */
  public boolean hasPrecedence() {
    return !isEmpty() && !stalled;
  }

  /** Whether the policy lets the entry wait. */
  public boolean mayWait(Entry entry) {
    return maxWait > 0 && !stalled && queue.couldEverHold(entry);
  }

  /** Starts the wait, if the bounds allow. If it throws, nothing has happened. */
  boolean tryEnter(Entry entry, Waiter waiter) {
    waiter.entry = entry;
    if (!arrivals.tryAdd(waiter, entry.weight(), MOST_WAITERS, maxBytes, true)) {
      waiter.entry = null;
      return false;
    }
    try {
      queue.wakeup.wake();
    } catch (Throwable stackExhausted) {
      // The entry is waiting, and the writer will wake by itself.
    }
    return true;
  }

  void cancel(WaitingSubscriber subscriber) {
    subscriber.cancel();
    if (!isEmpty()) {
      someCancelled = true;
      queue.wakeup.wake();
    }
  }

  /** Admits those who fit, drops those whose time is up, and returns the next deadline. */
  public long advance(long now) {
    collect(now);
    if (someCancelled) {
      Predicate<Waiter> cancelled = this::dismissIfCancelled;
      someCancelled = false;
      severe.removeIf(cancelled);
      ordinary.removeIf(cancelled);
    }
    return Math.min(advance(severe, now), advance(ordinary, now));
  }

  /** Notes that a batch has left the queue: with null if the destination or the disk took it. */
  public void noteProgress(@Nullable DeliveryException failure) {
    if (failure == null || failure.lossCause() == LossCause.REJECTED) {
      stalled = false;
    }
  }

  public void dropAll(long now) {
    collect(now);
    for (Waiter waiter; (waiter = severe.isEmpty() ? ordinary.poll() : severe.poll()) != null; ) {
      dismiss(waiter, DropErrors.CLOSED);
    }
  }

  /**
   * Returns the ticket of the one who has waited longest, of those whom {@link #advance} has seen.
   */
  public long oldestTicket() {
    return Math.min(firstTicket(severe), firstTicket(ordinary));
  }

  private void collect(long now) {
    arrivals.collect();
    for (Waiter waiter; (waiter = arrivals.first()) != null; arrivals.removeThrough(waiter)) {
      if (!dismissIfCancelled(waiter)) {
        waiter.deadline = Math.min(now + maxWait, Nanos.NEVER);
        (EntryQueue.mayUseReserve(requireNonNull(waiter.entry)) ? severe : ordinary).add(waiter);
      }
    }
  }

  private long advance(Queue<Waiter> line, long now) {
    for (Waiter waiter; (waiter = line.peek()) != null; line.remove()) {
      if (queue.offer(requireNonNull(waiter.entry), waiter.awaitsAck ? waiter : null, false)) {
        dismiss(waiter, null);
      } else if (waiter.deadline <= now) {
        stalled = true;
        dismiss(waiter, DropErrors.TIMED_OUT);
      } else {
        return waiter.deadline;
      }
    }
    return Nanos.NEVER;
  }

  private boolean dismissIfCancelled(Waiter waiter) {
    boolean cancelled = waiter.isCancelled();
    if (cancelled) {
      dismiss(waiter, DropErrors.CANCELLED);
    }
    return cancelled;
  }

  private static long firstTicket(Queue<Waiter> line) {
    Waiter first = line.peek();
    return first == null ? Long.MAX_VALUE : first.offered;
  }

  /** It needs no memory. A null loss means that the entry is in the queue. */
  private void dismiss(Waiter waiter, @Nullable DeliveryException loss) {
    Entry entry = requireNonNull(waiter.entry);
    waiter.entry = null;
    arrivals.release(1, entry.weight());
    if (loss != null) {
      counters.countLost(loss.lossCause(), entry);
    }
    if (!waiter.awaitsAck || loss != null) {
      queue.subscribers.answer(waiter, waiter.awaitsAck ? loss : null);
    }
  }
}
