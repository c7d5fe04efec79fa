package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Severity;
import dev.sluice.internal.delivery.VirtualDelivery.Sent;
import dev.sluice.internal.transport.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HurryTest {
  private final VirtualDelivery virtual = new VirtualDelivery(16, 0);

  private void shutDownWithOneCallUnanswered() {
    virtual.reconnects = true;
    virtual.offer(Severity.ERROR, 1);
    virtual.delivery.beginShutdown(SECONDS.toNanos(8));
    virtual.advance(7000);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void shutdown_repeatsASilentCallOnce_andEitherAnswerCountsOnce(int first) {
    shutDownWithOneCallUnanswered();
    assertThat(virtual.attempts).extracting(Sent::atMillis).containsExactly(0L, 2000L);

    virtual.answer(first, Outcome.STORED);
    assertThat(virtual.delivery.isStopped()).isTrue();
    virtual.answer(1 - first, Outcome.STORED);

    assertThat(virtual.stats()).hasToString("offered=1 delivered=1 dropped=0 failed=0 pending=0");
  }

  @Test
  void failureOfOneAttempt_leavesTheBatchToTheOther() {
    shutDownWithOneCallUnanswered();

    virtual.answer(0, VirtualDelivery.UNAVAILABLE);
    virtual.advance(900);
    virtual.answer(1, Outcome.STORED);

    assertThat(virtual.attempts).hasSize(2);
    assertThat(virtual.stats().delivered()).isOne();
  }

  @Test
  void failureOnTheNewConnection_isRetriedAtOnce_whileTheOldCallMayStillWin() {
    shutDownWithOneCallUnanswered();

    virtual.answer(1, VirtualDelivery.UNAVAILABLE);
    virtual.advance(500);
    assertThat(virtual.attempts).hasSize(3);
    virtual.answer(0, Outcome.STORED);

    assertThat(virtual.stats().delivered()).isOne();
  }

  @Test
  void silentCall_isNotRepeatedWithoutAShutdown_orWithoutAConnection() {
    virtual.reconnects = true;
    virtual.offer(Severity.ERROR, 1);
    virtual.advance(20_000);
    virtual.reconnects = false;
    virtual.delivery.beginShutdown(SECONDS.toNanos(8));
    virtual.advance(7000);

    assertThat(virtual.attempts).hasSize(1);
  }

  @Test
  void transport_isInAHurry_whileTheQueueIsHalfFull() {
    virtual.offer(Severity.INFO, 6);
    assertThat(virtual.host.isInHurry()).isFalse();
    virtual.offer(Severity.INFO, 1);
    assertThat(virtual.host.isInHurry()).isTrue();
  }

  @Test
  void transport_isInAHurry_forTheSecondHalfOfAShutdown() {
    virtual.offer(Severity.INFO, 1);
    virtual.delivery.beginShutdown(SECONDS.toNanos(8));

    virtual.advance(3999);
    assertThat(virtual.host.isInHurry()).isFalse();
    virtual.advance(1);
    assertThat(virtual.host.isInHurry()).isTrue();
  }

  @Test
  void shutdown_endsAlthoughTheApplicationGoesOnLogging() {
    virtual.offer(Severity.ERROR, 1);
    virtual.delivery.beginShutdown(SECONDS.toNanos(8));

    for (int i = 0; i < 20 && !virtual.delivery.isStopped(); i++) {
      virtual.offer(Severity.INFO, 1);
      virtual.answer(i, Outcome.STORED);
    }

    assertThat(virtual.delivery.isStopped()).isTrue();
    assertThat(virtual.attempts).hasSize(3);
  }
}
