package dev.sluice.otlp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.DeliveryException;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.ReactiveLogger;
import dev.sluice.otlp.Receiver.Accept;
import dev.sluice.otlp.Receiver.Hang;
import dev.sluice.otlp.Receiver.Protocol;
import dev.sluice.otlp.Receiver.Refuse;
import dev.sluice.testing.CapturedOutput;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Protocol.class)
class FaultsTest {
  private final Protocol protocol;
  private final CapturedOutput errors = CapturedOutput.ofStandardError();
  private Receiver receiver;
  private LogClient client;

  FaultsTest(Protocol protocol) {
    this.protocol = protocol;
    this.receiver = new Receiver(protocol);
  }

  @AfterEach
  void close() {
    errors.close();
    client.shutdown(Duration.ZERO).block();
    receiver.close();
  }

  /** Nothing leaves until it is awaited, so that each test knows its batches. */
  private ReactiveLogger start(LogClient.Builder builder) {
    client = builder.flushInterval(Duration.ofHours(1)).build();
    return client.logger("t");
  }

  private static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(5)).atMost(Duration.ofMinutes(1)).until(condition);
  }

  @Test
  void onlyTheSpecificationsStatuses_areRetried() {
    ReactiveLogger log = start(receiver.client().maxRetryTime(Duration.ZERO));
    Map<Object, Refuse> refusals = new LinkedHashMap<>();
    if (protocol == Protocol.HTTP) {
      IntStream.of(307, 400, 401, 403, 404, 408, 429, 500, 501, 502, 503, 504)
          .forEach(
              status -> refusals.put(status, new Refuse(status, Status.Code.UNKNOWN, "no", null)));
    } else {
      Stream.of(Status.Code.values())
          .skip(1)
          .forEach(code -> refusals.put(code.name(), new Refuse(0, code, "no", null)));
    }

    List<Object> retried = new ArrayList<>();
    refusals.forEach(
        (status, refusal) -> {
          receiver.usually = refusal;
          Throwable failure = log.atInfo().deliver("m").materialize().block().getThrowable();
          assertThat(failure).hasMessageContaining(status + ": no.");
          if (((DeliveryException) failure).lossCause() == LossCause.RETRIES_EXHAUSTED) {
            retried.add(status);
          }
        });

    assertThat(retried)
        .hasToString(
            protocol == Protocol.HTTP
                ? "[429, 502, 503, 504]"
                : "[CANCELLED, DEADLINE_EXCEEDED, ABORTED, OUT_OF_RANGE, UNAVAILABLE, DATA_LOSS]");
  }

  @Test
  void outage_costsOnlyWhatTheQueueCannotHold_andIsExplainedAfterwards() {
    receiver.stop();
    ReactiveLogger log = start(receiver.client().maxQueuedEntries(16));
    IntStream.range(0, 20).forEach(i -> log.atError().log("m" + i));
    until(() -> client.stats().retries() > 0);

    receiver.start();

    assertThat(client.shutdown(Duration.ofMinutes(1)).block())
        .hasToString("offered=20 delivered=16 dropped=4 failed=0 pending=0");
    assertThat(receiver.bodies())
        .hasSize(17)
        .doesNotHaveDuplicates()
        .contains("Lost 4 log entries (4 QUEUE_FULL).");
  }

  @Test
  void throttling_isWaitedOut() {
    receiver.script.add(
        new Refuse(429, Status.Code.RESOURCE_EXHAUSTED, "slow down", Duration.ofSeconds(1)));

    start(receiver.client()).atInfo().deliver("m").block();

    // Sluice's own first wait is a tenth of that, and a loaded machine only makes it longer.
    assertThat(receiver.arrivals.get(1) - receiver.arrivals.get(0))
        .isGreaterThanOrEqualTo(SECONDS.toNanos(1));
    assertThat(receiver.bodies()).containsExactly("m");
  }

  @Test
  void hungReceiver_isAskedAgainAfterTheDeadline() {
    receiver.script.add(new Hang());

    start(Receiver.client(receiver.destination().callTimeout(Duration.ofMillis(500))))
        .atInfo()
        .deliver("m")
        .block();

    assertThat(client.stats().retries()).isPositive();
    assertThat(receiver.bodies()).containsOnly("m");
  }

  @Test
  void droppedConnection_isRetried() {
    receiver.script.add(new Hang());
    start(receiver.client()).atError().log("m");
    until(() -> receiver.arrivals.size() == 1);

    receiver.stop();
    receiver.start();

    client.flush().block();
    assertThat(receiver.bodies()).containsExactly("m");
  }

  @Test
  void severalCalls_areInFlight_andShutdownCountsThem() {
    receiver.usually = new Hang();
    ReactiveLogger log = start(receiver.client().maxBatchEntries(1).maxCallsInFlight(4));
    IntStream.range(0, 6).forEach(i -> log.atInfo().log("m"));
    until(() -> receiver.arrivals.size() == 4);

    LogStats stats = client.shutdown(Duration.ofMillis(100)).block();

    assertThat(stats.lost(LossCause.SHUTDOWN_TIMED_OUT)).isEqualTo(6);
    until(
        () ->
            Thread.getAllStackTraces().keySet().stream()
                .noneMatch(
                    thread -> thread.getName().matches("sluice-(http|setup|resolver)-orders")));
  }

  @Test
  void partialSuccess_isNotRetried_andItsRejectedRecordsFail() {
    receiver.script.add(new Accept(2, "too old"));
    ReactiveLogger log = start(receiver.client());
    IntStream.range(0, 5).forEach(i -> log.atInfo().log("m"));

    assertThatThrownBy(() -> client.flush().block())
        .hasMessageContaining("2 of 5 records rejected: too old");

    assertThat(client.stats()).hasToString("offered=5 delivered=3 dropped=0 failed=2 pending=0");
    assertThat(receiver.bodies()).filteredOn("m"::equals).hasSize(5);
  }

  @Test
  void warning_isReportedOnce_andFailsNothing() {
    receiver.usually = new Accept(0, "an attribute\nis deprecated");
    ReactiveLogger log = start(receiver.client());

    log.atInfo().deliver("m").then(log.atInfo().deliver("m")).block();
    client.close();

    assertThat(errors.reportsOf("orders"))
        .singleElement()
        .asString()
        .contains("an attribute\\nis deprecated");
  }

  @Test
  void headerThatTheReceiverQuotes_isNotShown() {
    receiver.usually = new Refuse(401, Status.Code.UNAUTHENTICATED, "s3cret has expired", null);
    ReactiveLogger log =
        start(Receiver.client(receiver.destination().header("Authorization", "Bearer s3cret")));

    assertThatThrownBy(() -> log.atInfo().deliver("m").block())
        .hasMessageContaining("[hidden] has expired. Check the headers")
        .hasNoCause();
    client.close();

    assertThat(errors.lines()).isNotEmpty().noneMatch(line -> line.contains("s3cret"));
  }

  @Test
  void requestThatIsRefusedAsTooLarge_isSplit_untilOnlyOneRecordFails() {
    receiver.close();
    receiver = new Receiver(protocol, null, 50_000);
    ReactiveLogger log = start(receiver.client());
    IntStream.range(0, 40).forEach(i -> log.atInfo().log(i + "x".repeat(i == 7 ? 60_000 : 5000)));

    assertThatThrownBy(() -> client.flush().block()).isInstanceOf(DeliveryException.class);

    assertThat(client.stats()).hasToString("offered=40 delivered=39 dropped=0 failed=1 pending=0");
    assertThat(client.stats().lost(LossCause.REJECTED)).isEqualTo(1);
    assertThat(receiver.bodies()).doesNotHaveDuplicates();

    int refused = receiver.refusedForSize.get();
    IntStream.range(0, 40).forEach(i -> log.atInfo().log("x".repeat(5000)));
    client.flush().block();
    assertThat(receiver.refusedForSize).as("the limit is remembered").hasValue(refused);
  }

  @Test
  void requests_stayUnderFourMebibytes() {
    ReactiveLogger log =
        start(
            Receiver.client(
                receiver.destination().resourceAttribute("pad", "x".repeat(4_100_000))));
    IntStream.range(0, 2).forEach(i -> log.atInfo().log("x".repeat(60_000)));

    client.flush().block();

    assertThat(receiver.stored).hasSize(2);
    assertThat(receiver.refusedForSize).hasValue(0);
  }

  @Test
  void endlessResponse_failsItsBatch_once() {
    receiver.script.add(new Accept(0, "x".repeat(2 << 20)));
    ReactiveLogger log = start(receiver.client());
    log.atInfo().log("m");
    log.atInfo().log("m");

    assertThatThrownBy(() -> client.flush().block()).hasMessageContaining("1048576");

    assertThat(receiver.bodies()).filteredOn("m"::equals).hasSize(2);
  }
}
