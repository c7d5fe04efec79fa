package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.VirtualDelivery.Sent;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends over a simulated line, which the calls in flight share equally. */
class SlowLinkTest {
  private static final Capacity QUEUE = new Capacity(65_536, 32 << 20);
  private static final long TIMEOUT_MILLIS = 30_000;
  private static final long TICK_MILLIS = 50;

  private final VirtualDelivery virtual = new VirtualDelivery(QUEUE, QUEUE.batch(null), 16, 0);

  /** What is left to transfer of each open call, in weight. */
  private final Map<CompletableFuture<Outcome>, Long> left = new HashMap<>();

  private long now;
  private long transferred;
  private long useful;

  SlowLinkTest() {
    virtual.timeout = MILLISECONDS.toNanos(TIMEOUT_MILLIS);
  }

  private void offer(int megabytes) {
    String text = "x".repeat(5000);
    IntStream.range(0, 100 * megabytes)
        .forEach(i -> virtual.delivery.intake.offer(virtual.entry(Severity.ERROR, text)));
    virtual.advance(0);
  }

  private List<Sent> open() {
    return virtual.attempts.stream().filter(sent -> !sent.outcome().isDone()).toList();
  }

  private static long weightOf(Sent sent) {
    return sent.entries().stream().mapToLong(Entry::weight).sum();
  }

  private void run(long bytesPerSecond, long millis) {
    for (long end = now + millis; now < end && virtual.stats().pending() > 0; now += TICK_MILLIS) {
      List<Sent> open = open();
      for (Sent sent : open) {
        long needed = left.computeIfAbsent(sent.outcome(), call -> weightOf(sent));
        long share = Math.min(needed, bytesPerSecond * TICK_MILLIS / 1000 / open.size());
        transferred += share;
        left.put(sent.outcome(), needed - share);
        if (share == needed) {
          useful += weightOf(sent);
          sent.outcome().complete(Outcome.STORED);
        } else if (now - sent.atMillis() >= TIMEOUT_MILLIS) {
          sent.outcome().complete(VirtualDelivery.UNAVAILABLE);
        }
      }
      virtual.advance(TICK_MILLIS);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {50_000, 125_000, 500_000, 2_000_000})
  void backlog_drains_andMostBytesAreUseful(long bytesPerSecond) {
    offer(28);

    run(bytesPerSecond, 35_000_000L * 1000 / bytesPerSecond);

    assertThat(virtual.stats().delivered()).isEqualTo(2800);
    assertThat(useful).isGreaterThan(transferred * 9 / 10);
  }

  @Test
  void fastLine_getsAllCallsWithinThreeRoundTrips_andSurvivesTurningSlow() {
    offer(31);
    run(1_000_000_000, 2 * TICK_MILLIS);
    offer(31 - (int) (virtual.stats().pendingBytes() / 1_000_000) - 1);
    assertThat(open().stream().mapToLong(SlowLinkTest::weightOf).sum())
        .isEqualTo(virtual.stats().pendingBytes());

    run(500_000, 120_000);

    assertThat(virtual.stats().delivered()).isEqualTo(virtual.stats().offered());
  }

  @Test
  void outageThatNarrowsTheWindow_stillEndsEachBatchAtItsRetryTime() {
    offer(28);

    run(0, 340_000);

    assertThat(virtual.stats().lost(LossCause.RETRIES_EXHAUSTED)).isEqualTo(2800);
  }

  @Test
  void attemptThatItsTransportLoses_isRepeated() {
    virtual.offer(Severity.ERROR, 1);

    virtual.advance(37_000);
    virtual.answer(1, Outcome.STORED);

    assertThat(virtual.stats()).hasToString("offered=1 delivered=1 dropped=0 failed=0 pending=0");
  }
}
