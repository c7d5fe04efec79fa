package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.VirtualDelivery.Sent;
import dev.sluice.internal.transport.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RetryTest {
  private final VirtualDelivery virtual = new VirtualDelivery(16, 0);

  @ParameterizedTest
  @CsvSource({"false,100,5000", "true,1000,60000"})
  void waits_doubleWithJitter_untilTheRetryTimeIsUp(boolean throttled, long first, long longest) {
    virtual.answer = new Outcome.Unavailable(VirtualDelivery.PROBLEM, throttled);
    virtual.offer(Severity.ERROR, 1);
    virtual.advance(600_000);

    List<Long> times = virtual.attempts.stream().map(Sent::atMillis).toList();
    for (int i = 1; i < times.size() - 1; i++) {
      long span = Math.min(longest, first << Math.min(i - 1, 20));
      assertThat(times.get(i) - times.get(i - 1)).isBetween(span / 2 - 1, span);
    }
    assertThat(times).hasSizeGreaterThan(8).endsWith(300_000L);
    assertThat(virtual.stats().lost(LossCause.RETRIES_EXHAUSTED)).isEqualTo(1);
    assertThat(virtual.stats().retries()).isEqualTo(times.size() - 1);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pauseOfTheProcess_isNotCountedAsTimeForRetries(boolean duringACall) {
    virtual.answer = duringACall ? null : VirtualDelivery.UNAVAILABLE;
    virtual.offer(Severity.ERROR, 1);

    virtual.pause(3_600_000);
    virtual.answer = VirtualDelivery.UNAVAILABLE;
    virtual.answer(0, VirtualDelivery.UNAVAILABLE);
    virtual.advance(299_000);
    assertThat(virtual.stats().pending()).isEqualTo(1);

    virtual.advance(1000);
    assertThat(virtual.stats().lost(LossCause.RETRIES_EXHAUSTED)).isEqualTo(1);
  }

  @Test
  void waitThatTheDestinationAsksFor_isKept_butNotBeyondTheRetryTime() {
    virtual.answer = new Outcome.Unavailable(VirtualDelivery.PROBLEM, false, SECONDS.toNanos(120));
    virtual.offer(Severity.ERROR, 1);
    virtual.advance(600_000);

    assertThat(virtual.attempts)
        .extracting(Sent::atMillis)
        .containsExactly(0L, 120_000L, 240_000L, 300_000L);
  }

  @Test
  void rejection_isNotRetried_andTheNextBatchFlows() {
    virtual.offer(Severity.INFO, 12);

    virtual.answer(0, new Outcome.Rejected(VirtualDelivery.PROBLEM));
    virtual.recover();

    assertThat(virtual.stats()).hasToString("offered=12 delivered=8 dropped=0 failed=4 pending=0");
    assertThat(virtual.stats().retries()).isZero();
  }

  @Test
  void recovery_bringsOneEntryThatExplainsTheGap() {
    virtual.answer = VirtualDelivery.UNAVAILABLE;
    for (int second = 0; second < 30; second++) {
      virtual.offer(Severity.INFO, 1);
      virtual.advance(1000);
    }

    virtual.recover();
    virtual.advance(600_000);

    assertThat(
            virtual.attempts.stream()
                .flatMap(attempt -> attempt.entries().stream())
                .filter(entry -> entry.topic().equals("sluice")))
        .singleElement()
        .satisfies(
            notice -> {
              assertThat(notice.message()).isEqualTo("Lost 16 log entries (16 QUEUE_FULL).");
              assertThat(notice.fields())
                  .containsEntry("reason", "It is down.")
                  .containsKeys("earliest", "latest", "bySeverity");
            });
  }

  @Test
  void listener_hearsOfTheFirstLossAtOnce_andThenEveryTenSeconds() {
    virtual.answer = new Outcome.Rejected(VirtualDelivery.PROBLEM);

    for (int second = 0; second < 15; second++) {
      virtual.offer(Severity.ERROR, 1);
      virtual.advance(1000);
    }
    virtual.advance(60_000);

    await()
        .untilAsserted(
            () ->
                assertThat(virtual.reports)
                    .extracting(LossReport::count)
                    .containsExactly(1L, 9L, 5L));
    assertThat(virtual.stats().offered()).isEqualTo(15);
  }

  @Test
  void backendThatFailsNowAndThenUnderLoad_stillGetsTheNoticeOfLoss() {
    virtual.offer(Severity.INFO, 4);
    for (int second = 0; second < 20; second++) {
      int oldestCall = second;
      virtual.offer(Severity.INFO, 4);
      virtual.answer(
          oldestCall,
          second % 5 == 0 ? new Outcome.Rejected(VirtualDelivery.PROBLEM) : Outcome.STORED);
      virtual.advance(1000);
    }

    assertThat(virtual.sent()).anyMatch(message -> message.startsWith("Lost"));
  }
}
