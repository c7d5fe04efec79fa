package dev.sluice.internal.delivery.queue;

import dev.sluice.LossCause;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.entry.Entry;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.MonoSink;

/**
 * Holds the entries of writes that wait for room in the queue. Callers take a seat from a budget
 * and post a task; everything else happens on the writer, so admission, timeout and cancellation
 * cannot race.
 */
public final class WaitingRoom {
  private static final int SEATS = 65_536;
  private static final long LEAST_BYTES = 1 << 20;

  /** Enough for a default {@code flatMap}'s 256 writes of the largest entry. */
  private static final long LEAST_LOSSLESS_BYTES = 128 << 20;

  private static final class Waiter {
    final Entry entry;

    /** Null for a {@code deliver}, whose subscriber goes on waiting for the acknowledgement. */
    final @Nullable MonoSink<Void> writer;

    long ticket;
    long deadline;

    Waiter(Entry entry, @Nullable MonoSink<Void> writer) {
      this.entry = entry;
      this.writer = writer;
    }
  }

  private final Budget seats = new Budget();
  private final Capacity capacity;
  private final long maxWait;
  private final EntryQueue queue;
  private final Mailbox mailbox;
  private final Drops drops;
  private final LongSupplier clock;

  /** Each in order of arrival. Severe entries have their own line, as they have their own room. */
  private final Set<Waiter> severe = new LinkedHashSet<>();

  private final Set<Waiter> ordinary = new LinkedHashSet<>();
  private final List<Set<Waiter>> lines = List.of(severe, ordinary);
  private long nextTicket;

  /** Set by the writer when a wait times out, and cleared when the destination answers. */
  private volatile boolean stalled;

  public WaitingRoom(
      DeliverySettings settings,
      EntryQueue queue,
      Mailbox mailbox,
      Drops drops,
      LongSupplier clock) {
    this.maxWait = settings.maxWait();
    long leastBytes = maxWait == Nanos.NEVER ? LEAST_LOSSLESS_BYTES : LEAST_BYTES;
    this.capacity = new Capacity(SEATS, Math.max(leastBytes, settings.queue().bytes()));
    this.queue = queue;
    this.mailbox = mailbox;
    this.drops = drops;
    this.clock = clock;
  }

  public Budget seats() {
    return seats;
  }

  /** Whether the entry should stand in line even if there is room, so as not to starve others. */
  public boolean hasPrecedenceOver(Entry entry) {
    return seats.entries() > 0 && !stalled && !EntryQueue.mayUseReserve(entry);
  }

  /** Takes a seat if the policy and the bounds allow. {@link #sit} must follow. Any thread. */
  public boolean tryTakeSeat(Entry entry) {
    return maxWait > 0
        && !stalled
        && queue.couldEverHold(entry)
        && seats.tryReserve(entry.weight(), capacity);
  }

  /** Starts the wait, and returns what cancels it. Any thread. */
  public Disposable sit(Entry entry, @Nullable MonoSink<Void> writer) {
    Waiter waiter = new Waiter(entry, writer);
    // Always accepted: the writer does not stop while a seat is taken.
    mailbox.post(
        () -> {
          waiter.ticket = nextTicket++;
          waiter.deadline = maxWait == Nanos.NEVER ? Nanos.NEVER : clock.getAsLong() + maxWait;
          lineOf(waiter).add(waiter);
        });
    return () ->
        mailbox.post(
            () -> {
              if (lineOf(waiter).remove(waiter)) {
                dismiss(waiter, LossCause.CANCELLED);
              }
            });
  }

  /** Admits those who fit, drops those whose time is up, and returns the next deadline. */
  public long advance(long now) {
    long nextDeadline = Nanos.NEVER;
    for (Set<Waiter> line : lines) {
      for (Iterator<Waiter> each = line.iterator(); each.hasNext(); each.remove()) {
        Waiter waiter = each.next();
        if (queue.admit(waiter.entry, waiter.writer == null)) {
          dismiss(waiter, null);
        } else if (waiter.deadline <= now) {
          stalled = true;
          dismiss(waiter, LossCause.WAIT_TIMED_OUT);
        } else {
          nextDeadline = Math.min(nextDeadline, waiter.deadline);
          break;
        }
      }
    }
    return nextDeadline;
  }

  public void noteProgress() {
    stalled = false;
  }

  public void dropAll() {
    for (Set<Waiter> line : lines) {
      line.forEach(waiter -> dismiss(waiter, LossCause.CLOSED));
      line.clear();
    }
  }

  /** Returns a number above the ticket of everyone who has arrived so far. */
  public long nextTicket() {
    return nextTicket;
  }

  public boolean holdsTicketBelow(long ticket) {
    return firstTicket(severe) < ticket || firstTicket(ordinary) < ticket;
  }

  private static long firstTicket(Set<Waiter> line) {
    return line.isEmpty() ? Long.MAX_VALUE : line.iterator().next().ticket;
  }

  private Set<Waiter> lineOf(Waiter waiter) {
    return EntryQueue.mayUseReserve(waiter.entry) ? severe : ordinary;
  }

  /** Frees the seat first, so that the resumed writer does not stand in line behind itself. */
  private void dismiss(Waiter waiter, @Nullable LossCause loss) {
    seats.release(1, waiter.entry.weight());
    if (loss != null) {
      drops.drop(waiter.entry, loss);
    }
    if (waiter.writer != null && loss != LossCause.CANCELLED) {
      Resume.success(waiter.writer);
    }
  }
}
