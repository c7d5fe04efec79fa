package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.transport.Outcome;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(ResumeAtOnce.class)
class OverflowTest {
  private static final long SECOND = SECONDS.toNanos(1);

  private static VirtualDelivery full(long maxWait) {
    VirtualDelivery virtual = new VirtualDelivery(16, maxWait);
    virtual.offer(Severity.INFO, 14);
    return virtual;
  }

  @Test
  void lastEighth_isKeptForWarnings_andBatchesInFlightCount() {
    VirtualDelivery virtual = full(0);

    virtual.offer(Severity.NOTICE, 3);
    virtual.offer(Severity.WARNING, 3);

    assertThat(virtual.stats().lost(Severity.NOTICE)).isEqualTo(3);
    assertThat(virtual.stats().lost(Severity.WARNING)).isEqualTo(1);
    assertThat(virtual.stats().pending()).isEqualTo(16);
  }

  @Test
  void bytes_boundTheQueueToo() {
    VirtualDelivery virtual = new VirtualDelivery(1000, 0);

    for (int i = 0; i < 100; i++) {
      virtual.write("x".repeat(50_000));
    }

    assertThat(virtual.stats().pendingBytes()).isBetween(800_000L, 1L << 20);
    assertThat(virtual.stats().lost(LossCause.QUEUE_FULL)).isEqualTo(91);
  }

  @Test
  void drop_completesWrite_andFailsDeliver() {
    VirtualDelivery virtual = full(0);

    assertThat(virtual.write("write")).isCompleted();
    assertThat(virtual.deliver("deliver")).isCompletedExceptionally();
    assertThat(virtual.stats().lost(LossCause.QUEUE_FULL)).isEqualTo(2);
  }

  @Test
  void waitAtMost_afterOneTimeout_waitsNoMoreUntilTheDestinationAnswers() {
    VirtualDelivery virtual = full(SECOND);
    CompletableFuture<Void> first = virtual.write("first");
    virtual.advance(999);
    assertThat(first).isNotDone();
    virtual.advance(1);
    assertThat(first).isCompleted();

    assertThat(virtual.write("during the outage")).isCompleted();
    virtual.answer(0, Outcome.STORED);
    virtual.offer(Severity.INFO, 4);

    assertThat(virtual.write("after progress")).isNotDone();
    assertThat(virtual.stats().lost(LossCause.WAIT_TIMED_OUT)).isEqualTo(1);
    assertThat(virtual.stats().lost(LossCause.QUEUE_FULL)).isEqualTo(1);
  }

  @Test
  void waitForRoom_admitsInOrder_exceptWhoeverCancelled() {
    VirtualDelivery virtual = full(Nanos.NEVER);
    CompletableFuture<Void> first = virtual.write("first");
    virtual.write("cancelled").cancel(false);
    virtual.write("last");
    CompletableFuture<Void> flush = virtual.flush();
    virtual.advance(3_600_000);
    assertThat(first).isNotDone();

    virtual.recover();

    assertThat(flush).isCompleted();
    assertThat(virtual.sent()).containsSubsequence("first", "last").doesNotContain("cancelled");
    assertThat(virtual.stats()).hasToString("offered=17 delivered=16 dropped=1 failed=0 pending=0");
  }

  @Test
  void waiters_areBounded() {
    VirtualDelivery virtual = full(SECOND);

    for (int i = 0; i < 100; i++) {
      virtual.write("x".repeat(50_000));
    }

    assertThat(virtual.stats().lost(LossCause.QUEUE_FULL)).isEqualTo(90);
  }

  @Test
  void shutdown_atItsDeadline_settlesEveryoneWhoWaits() {
    VirtualDelivery virtual = full(Nanos.NEVER);
    CompletableFuture<Void> write = virtual.write("write");
    CompletableFuture<Void> deliver = virtual.deliver("deliver");
    CompletableFuture<Void> flush = virtual.flush();

    virtual.delivery.beginShutdown(2 * SECOND);
    virtual.advance(1999);
    assertThat(virtual.delivery.isStopped()).isFalse();
    virtual.advance(1);

    assertThat(virtual.stats()).hasToString("offered=16 delivered=0 dropped=2 failed=14 pending=0");
    assertThat(write).isCompleted();
    assertThat(deliver).isCompletedExceptionally();
    assertThat(flush).isCompletedExceptionally();
    assertThat(virtual.fallback).hasSize(14);
  }
}
