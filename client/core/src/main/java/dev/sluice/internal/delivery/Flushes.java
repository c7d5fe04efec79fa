package dev.sluice.internal.delivery;

import dev.sluice.DeliveryException;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Receipts;
import dev.sluice.internal.delivery.queue.Resume;
import dev.sluice.internal.delivery.queue.WaitingRoom;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/**
 * The subscribers of {@code flush}, and the failure that the next one is owed. Writer thread only.
 */
final class Flushes {
  private static final long UNKNOWN = Long.MAX_VALUE;

  private static final class Flush {
    /** It covers the waiting writes with a lower ticket. */
    final long ticket;

    /** It covers the entries before this position, which is known once those writes are queued. */
    long end = UNKNOWN;

    @Nullable DeliveryException failure;

    /** If false it only waits, and leaves any failure for a flush that the user sees. */
    final boolean reports;

    Flush(long ticket, boolean reports, @Nullable DeliveryException failure) {
      this.reports = reports;
      this.ticket = ticket;
      this.failure = failure;
    }
  }

  private final EntryQueue queue;
  private final WaitingRoom waitingRoom;

  /** In order of arrival, and so of ticket and end. */
  private final Map<MonoSink<Void>, Flush> pending = new LinkedHashMap<>();

  /** The latest failure that no flush has signalled. */
  private @Nullable DeliveryException unreported;

  Flushes(EntryQueue queue, WaitingRoom waitingRoom) {
    this.queue = queue;
    this.waitingRoom = waitingRoom;
  }

  void add(MonoSink<Void> sink, boolean reports) {
    pending.put(sink, new Flush(waitingRoom.nextTicket(), reports, unreported));
  }

  void cancel(MonoSink<Void> sink) {
    pending.remove(sink);
  }

  void noteFailure(long position, DeliveryException failure) {
    unreported = failure;
    for (Flush flush : pending.values()) {
      if (position < flush.end) {
        flush.failure = failure;
      }
    }
  }

  /** Fixes the end of the flushes that wait for no write any more; true if there was one. */
  boolean fixEnds() {
    boolean fixed = false;
    for (Flush flush : pending.values()) {
      if (flush.end == UNKNOWN && !waitingRoom.holdsTicketBelow(flush.ticket)) {
        flush.end = queue.tail();
        fixed = true;
      }
    }
    return fixed;
  }

  /** Signals the flushes whose entries all lie before the given position. */
  @SuppressWarnings("ReferenceEquality")
  void complete(long settledBefore) {
    for (var each = pending.entrySet().iterator(); each.hasNext(); each.remove()) {
      Map.Entry<MonoSink<Void>, Flush> next = each.next();
      Flush flush = next.getValue();
      if (flush.end > settledBefore) {
        return;
      }
      if (flush.failure == null || !flush.reports) {
        Resume.success(next.getKey());
      } else {
        unreported = flush.failure == unreported ? null : unreported;
        Resume.error(next.getKey(), Receipts.copyOf(flush.failure));
      }
    }
  }

  @Nullable DeliveryException unreported() {
    return unreported;
  }
}
