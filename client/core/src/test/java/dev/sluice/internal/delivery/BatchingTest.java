package dev.sluice.internal.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.sluice.DeliveryException;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.VirtualDelivery.Sent;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(ResumeAtOnce.class)
class BatchingTest {
  private final VirtualDelivery virtual = new VirtualDelivery(100, 0);

  @Test
  void entry_leavesWhenTheIntervalEnds() {
    virtual.offer(Severity.INFO, 3);
    virtual.advance(2 * VirtualDelivery.INTERVAL);

    assertThat(virtual.attempts)
        .extracting(Sent::atMillis)
        .containsExactly(VirtualDelivery.INTERVAL);
  }

  @Test
  void fullBatches_leaveAtOnce_upToTheCallsInFlight() {
    virtual.offer(Severity.INFO, 13);
    assertThat(virtual.attempts).hasSize(2);

    virtual.recover();

    assertThat(virtual.attempts)
        .extracting(attempt -> attempt.entries().size())
        .containsExactly(4, 4, 4);
  }

  @Test
  void error_takesWhatCameBeforeIt_andABurstSharesCalls() {
    virtual.offer(Severity.INFO, 1);
    virtual.offer(Severity.ERROR, 1);
    virtual.offer(Severity.ERROR, 1);
    virtual.offer(Severity.ALERT, 1);
    virtual.advance(100);

    assertThat(virtual.attempts)
        .extracting(Sent::atMillis, Sent::messages)
        .containsExactly(
            tuple(0L, List.of("INFO", "ERROR")), tuple(25L, List.of("ERROR", "ALERT")));
  }

  @Test
  void flush_waitsForAllEarlierBatches_andForNoLaterOne() {
    virtual.offer(Severity.INFO, 5);
    CompletableFuture<Void> flush = virtual.flush();
    virtual.offer(Severity.INFO, 4);

    virtual.answer(1, Outcome.STORED);
    assertThat(flush).isNotDone();
    virtual.answer(0, Outcome.STORED);

    assertThat(flush).isCompleted();
    assertThat(virtual.stats().pending()).isEqualTo(4);
  }

  @Test
  void flush_reportsAnEarlierFailureOnce() {
    virtual.offer(Severity.ERROR, 1);
    virtual.answer(0, new Outcome.Rejected(VirtualDelivery.PROBLEM));

    assertThatThrownBy(virtual.flush()::join)
        .hasCauseInstanceOf(DeliveryException.class)
        .hasMessageContaining("It is down.");
    assertThat(virtual.flush()).isCompleted();
  }

  @Test
  void deliver_learnsTheFateOfItsOwnEntry() {
    virtual.offer(Severity.INFO, 8);
    CompletableFuture<Void> refused = virtual.deliver("refused");
    CompletableFuture<Void> stored = virtual.deliver("stored");
    virtual.answer(0, Outcome.STORED);
    assertThat(stored).isNotDone();

    virtual.answer(2, new Outcome.Stored(Map.of(0, VirtualDelivery.PROBLEM)));

    assertThat(refused).isCompletedExceptionally();
    assertThat(stored).isCompleted();
    assertThat(virtual.fallback).extracting(Entry::message).containsExactly("refused");
    assertThat(virtual.stats()).hasToString("offered=10 delivered=5 dropped=0 failed=1 pending=4");
  }
}
