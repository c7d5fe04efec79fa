package dev.sluice.internal.delivery.queue;

import static java.util.Objects.requireNonNull;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.entry.Entry;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Counts entries that never get into the queue. Any thread may call it. */
public final class Drops {
  private static final Map<LossCause, DeliveryException> ERRORS =
      Stream.of(
              error(LossCause.QUEUE_FULL, "The queue was full"),
              error(
                  LossCause.WAIT_TIMED_OUT, "The queue stayed full for as long as whenFull allows"),
              error(LossCause.CANCELLED, "The subscriber cancelled while it waited for room"),
              error(LossCause.CLOSED, "The client is shut down"))
          .collect(
              Collectors.toMap(
                  DeliveryException::lossCause,
                  error -> error,
                  (one, other) -> one,
                  () -> new EnumMap<>(LossCause.class)));

  private final DeliveryCounters counters;
  private final Receipts receipts;

  public Drops(DeliveryCounters counters, Receipts receipts) {
    this.counters = counters;
    this.receipts = receipts;
  }

  public void drop(Entry entry, LossCause cause) {
    counters.countLost(cause, entry);
    receipts.settle(entry, requireNonNull(ERRORS.get(cause)));
  }

  private static DeliveryException error(LossCause cause, String message) {
    return new DeliveryException(cause, message, null);
  }
}
