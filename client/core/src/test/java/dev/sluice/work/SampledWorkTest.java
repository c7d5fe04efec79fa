package dev.sluice.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.sluice.Destination;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.Recorder;
import dev.sluice.context.TraceContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.level.TraceShare;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SampledWorkTest {
  // Under a share of a quarter, the last 56 bits must be at least c0000000000000.
  private static final String CHOSEN = "4bf92f3577b34da6a3c0129d0e0e4736";
  private static final String PASSED_OVER = "4bf92f3577b34da6a3bf929d0e0e4736";

  @RegisterExtension final Recorder recorder = new Recorder();
  private LogClient client;
  private ReactiveLogger log;
  private WorkLogging logging;

  SampledWorkTest() {
    start(Map.of());
  }

  @Test
  void successfulWork_isKeptOrLeftOutWhole_byItsTrace() {
    WorkLog passedOver = begin(PASSED_OVER, "00");
    info(passedOver, "before");
    passedOver.end();
    info(passedOver, "trailing");
    WorkLog chosen = begin(CHOSEN, "00");
    info(chosen, "at once");

    assertThat(recorder.messages()).containsExactly("at once");
    chosen.end();
    assertThat(recorder.entries().get(1).fields()).containsEntry("sampledShare", 0.25);
    assertThat(client.stats().sampledOut()).isEqualTo(3);
    assertThat(bufferedBytes()).isZero();
  }

  @Test
  void workThatGoesWrongOrCannotWait_keepsAllItsEntries_andStandsForItselfAlone() {
    List<Consumer<WorkLog>> troubles =
        List.of(
            work -> work.end(new IOException()),
            work -> log.atWarning().context(work.context()).log("odd"),
            work -> log.atInfo().context(work.context()).deliver("paid").block(),
            work -> IntStream.range(0, 1000).forEach(i -> info(work, "loop")));

    for (Consumer<WorkLog> trouble : troubles) {
      int before = recorder.entries().size();
      WorkLog work = begin(PASSED_OVER, "00");
      info(work, "first");
      trouble.accept(work);
      work.end();

      List<EntryView> entries = recorder.entries();
      assertThat(entries.get(before).message()).isEqualTo("first");
      assertThat(entries.get(entries.size() - 1).fields()).containsEntry("sampledShare", 1.0);
    }
    assertThat(client.stats().sampledOut()).isZero();
  }

  @Test
  void traceThatTheCallerHasSampled_isKept() {
    begin(PASSED_OVER, "01").end();

    assertThat(recorder.only().fields()).containsEntry("sampledShare", 1.0);
  }

  @Test
  void slowWork_isWrittenWhileItRuns() {
    start(Map.of("LOG_SLOW_AFTER", "1ms"));

    info(begin(PASSED_OVER, "00"), "stuck");

    await().until(() -> recorder.messages().equals(List.of("stuck")));
  }

  @Test
  void close_writesWhatStillWaits() {
    info(begin(PASSED_OVER, "00"), "unfinished");
    assertThat(recorder.messages()).isEmpty();

    client.close();

    assertThat(recorder.received()).extracting(EntryView::message).containsExactly("unfinished");
  }

  @Test
  void waitingEntries_stayWithinAQuarterOfTheQueue_andNoneIsLost() {
    start(Map.of("LOG_QUEUEBYTES", "256KiB"));

    for (int i = 0; i < 200; i++) {
      info(begin(PASSED_OVER, "00"), "x".repeat(1000));
      assertThat(bufferedBytes()).isLessThanOrEqualTo(64 * 1024);
      client.flush().block();
    }
    client.close();

    assertThat(recorder.received()).hasSize(200);
  }

  @Test
  void entriesThatAreLeftOut_doNotUseUpTheLimitOfRepeats() {
    start(Map.of("LOG_REPEATS", "1"));

    for (int i = 0; i <= 100; i++) {
      WorkLog work = begin(PASSED_OVER, "00");
      info(work, "accepted");
      work.end(i < 100 ? null : new IOException());
    }

    assertThat(recorder.messages()).containsExactly("accepted", "w failed");
  }

  @Test
  void entriesThatComeToBeWritten_areHeldToThatLimit() {
    start(Map.of("LOG_REPEATS", "1"));

    for (int i = 0; i < 500; i++) {
      WorkLog work = begin(PASSED_OVER, "00");
      info(work, "accepted");
      work.end(new IOException());
    }

    assertThat(recorder.messages()).filteredOn("accepted"::equals).hasSizeBetween(1, 100);
  }

  @Test
  void share_followsOpenTelemetrysRule_andIsNotSkewedByIdsThatAreNotRandom() {
    TraceShare share = new TraceShare(0.25);
    Random random = new Random(7);
    for (int i = 0; i < 5000; i++) {
      long low = random.nextLong();
      TraceContext trace =
          TraceContext.of("%016x%016x".formatted(random.nextLong(), low), null, false);
      assertThat(share.includes(trace)).isEqualTo((low << 8 >>> 8) >= 0xc0000000000000L);
    }
    assertThat(
            share.includes(
                TraceContext.of(PASSED_OVER, null, false)
                    .withTraceState("a=1,ot=th:8;rv:ffe6b8c0e4a1d2")))
        .isTrue();

    List<IntFunction<String>> patterns =
        List.of(
            i -> "%032x".formatted(i),
            i -> "%016x%016x".formatted(i, 0),
            i -> "%032x".formatted(1_790_000_000_000_000_000L + i * 1000L),
            i -> "ab".repeat(14) + "%04x".formatted(i),
            i -> "4bf92f3577b34da6%016x".formatted(i));
    for (IntFunction<String> id : patterns) {
      long kept =
          IntStream.rangeClosed(1, 4000)
              .filter(i -> share.includes(TraceContext.of(id.apply(i), null, false)))
              .count();
      assertThat(kept).as(id.apply(1)).isCloseTo(1000, within(100L));
    }
  }

  @Test
  void settingInCode_winsOverTheVariable() {
    logging =
        WorkLogging.of(
            RequestLogging.builder(client)
                .sampleSuccessful(1)
                .slowAfter(Duration.ofHours(1))
                .build());

    begin(PASSED_OVER, "00").end();

    assertThat(recorder.only().fields()).doesNotContainKey("sampledShare");
  }

  private void start(Map<String, String> variables) {
    Map<String, String> environment = new HashMap<>(variables);
    environment.put("LOG_SAMPLE_SUCCESSFUL", "25%");
    client =
        recorder.keep(Recorder.builder(environment).destination(Destination.of(recorder)).build());
    log = client.logger("shop");
    logging = WorkLogging.of(client);
  }

  private WorkLog begin(String trace, String flags) {
    String header = "00-" + trace + "-00f067aa0ba902b7-" + flags;
    return logging.begin(Work.named("w").headers(Map.of("traceparent", header)::get));
  }

  private void info(WorkLog work, String message) {
    log.atInfo().context(work.context()).log(message);
  }

  private long bufferedBytes() {
    return InternalAccess.CLIENT.unwrap(client).deliveries().bufferedBytes().get();
  }
}
