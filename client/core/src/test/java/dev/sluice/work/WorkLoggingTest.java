package dev.sluice.work;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.CurrentContext;
import dev.sluice.Destination;
import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.Recorder;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.value.Limits;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.test.StepVerifier;

class WorkLoggingTest {
  private static final String A = "a1".repeat(16);
  private static final String B = "b2".repeat(16);
  private static final String SPAN = "0123456789abcdef";
  private static final Work WORK = Work.named("orders process");

  @RegisterExtension final Recorder recorder = new Recorder();
  private final LogClient client = recorder.client(builder -> builder);
  private final ReactiveLogger log = client.logger("shop");
  private final WorkLogging logging = WorkLogging.of(client);

  @Test
  void entry_hasNameIdAttemptDurationAndOutcome() throws Exception {
    assertThat(logging.call(WORK.id("m-17").attempt(2), () -> 42)).isEqualTo(42);

    EntryView entry = recorder.only();
    assertThat(entry.message()).isEqualTo("orders process completed");
    assertThat(entry.logName()).isEqualTo("orders_requests");
    assertThat(entry.fields())
        .containsKey("durationMs")
        .containsAllEntriesOf(
            Map.of(
                "work", "orders process", "workId", "m-17", "attempt", 2L, "outcome", "completed"));
    assertThat(CurrentContext.get()).isSameAs(LogContext.empty());
  }

  @Test
  void eachEnding_isToldApart_andPassedOn() {
    IOException broken = new IOException("broken");

    assertThatThrownBy(
            () ->
                logging.call(
                    WORK,
                    () -> {
                      throw broken;
                    }))
        .isSameAs(broken);
    StepVerifier.create(Flux.error(broken).transform(logging.around(WORK)))
        .verifyErrorMessage("broken");
    Mono.never().transform(logging.around(WORK)).subscribe().dispose();
    logging.begin(WORK).end(new CancellationException());
    StepVerifier.create(Flux.just(1, 2).transform(logging.around(WORK)))
        .expectNext(1, 2)
        .verifyComplete();
    assertThat(Flux.from(Mono.just(1).transform(logging.around(WORK))).blockFirst()).isEqualTo(1);

    assertThat(recorder.entries())
        .extracting(entry -> entry.severity() + " " + entry.fields().get("outcome"))
        .containsExactly(
            "ERROR error",
            "ERROR error",
            "WARNING cancelled",
            "WARNING cancelled",
            "INFO completed",
            "INFO completed");
  }

  @Test
  void unit_endsOnce() {
    WorkLog open = logging.begin(WORK);

    open.end();
    open.end(new IOException("late"));
    RequestLogging.addField(open.context(), "late", true);

    assertThat(recorder.only().severity()).isEqualTo(Severity.INFO);
  }

  @Test
  void eachSubscription_isAUnitWithItsOwnTrace() {
    log.atInfo().write("inside").transform(logging.around(WORK)).repeat(1).blockLast();

    List<String> traces = traces();
    assertThat(traces.get(0)).isEqualTo(traces.get(1)).isNotEqualTo(traces.get(2));
    assertThat(traces.get(2)).isEqualTo(traces.get(3));
  }

  @Test
  void overlappingUnits_keepTheirOwnSeverityAndTrace() {
    Sinks.Empty<Void> gate = Sinks.empty();
    gate.asMono().then(log.atError().write("a")).transform(logging.around(from(A))).subscribe();

    logging.run(from(B), gate::tryEmitEmpty);

    assertThat(recorder.entries())
        .extracting(entry -> entry.severity() + " " + entry.trace().traceId())
        .containsExactly("ERROR " + A, "ERROR " + A, "INFO " + B);
  }

  @Test
  void workWithoutATrace_joinsTheOneAroundIt_asAUnitOfItsOwn() {
    logging.run(
        from(A),
        () -> {
          logging.run(WORK, () -> log.atError().log("inner"));
          log.atInfo().log("outer");
        });

    List<EntryView> entries = recorder.entries();
    assertThat(traces()).containsOnly(A);
    assertThat(entries)
        .extracting(EntryView::severity)
        .containsExactly(Severity.ERROR, Severity.ERROR, Severity.INFO, Severity.INFO);
    assertThat(entries.get(1).trace().spanId()).startsWith(SPAN.substring(8));
    assertThat(entries.get(2).trace().spanId()).isEqualTo(SPAN);
    assertThat(entries.get(0).labels()).isEqualTo(entries.get(3).labels());
  }

  @Test
  void workOfAnotherTrace_takesNoLabelsFromTheWorkAroundIt() {
    LogContext consumer = LogContext.empty().withLabel("consumer", "billing");
    WorkLog outer;
    try (var scope = CurrentContext.use(consumer)) {
      outer = logging.begin(from(A));
    }

    try (var scope = CurrentContext.use(outer.context())) {
      logging.begin(from(B)).end();
    }

    assertThat(outer.context().labels()).containsEntry("consumer", "billing");
    assertThat(recorder.only().labels())
        .containsOnlyKeys("request_id")
        .doesNotContainValue(outer.context().requestId());
  }

  @Test
  void lookupThatThrows_costsOnlyThatHeader() {
    Map<String, String> headers = Map.of("b3", "463ac35c9f6413ad-" + SPAN);

    logging.run(WORK.headers(name -> headers.get(name).strip()), () -> {});

    assertThat(traces()).containsExactly("0".repeat(16) + "463ac35c9f6413ad");
  }

  @Test
  void traceOfAMessage_winsOverTheSpanOfThePoll() {
    AtomicReference<TraceContext> span = new AtomicReference<>(TraceContext.of(A, SPAN, true));
    InternalAccess.CLIENT.unwrap(client).tracers().add(context -> span.get());

    logging.run(from(B), () -> log.atInfo().log("by its headers"));
    log.atInfo()
        .write("by contextWrite")
        .contextWrite(LogContext.update(own -> own.withTrace(TraceContext.of(B, null, false))))
        .block();
    logging.run(WORK, () -> log.atInfo().log("without a trace"));
    logging.run(
        from(B),
        () -> {
          span.set(TraceContext.of(B, "f".repeat(16), true));
          log.atInfo().log("in a span of its own trace");
        });

    assertThat(traces()).containsExactly(B, B, B, A, A, B, B);
    assertThat(recorder.entries().get(5).trace().spanId()).isEqualTo("f".repeat(16));
  }

  @Test
  void entry_isWrittenOnCloudRun_andIsNeverSampledOut() {
    LogClient onCloudRun =
        recorder.keep(
            Recorder.builder(Map.of("K_SERVICE", "orders"))
                .destination(Destination.of(recorder))
                .sampling(1, 1000)
                .build());

    for (int i = 0; i < 5; i++) {
      WorkLogging.of(onCloudRun).run(WORK, () -> {});
    }

    assertThat(recorder.entries()).hasSize(5);
  }

  @Test
  void addedFields_areCopiedAtOnce_andMakeWayForOurs() {
    WorkLog open = logging.begin(WORK);
    List<String> items = new ArrayList<>(List.of("kettle"));

    RequestLogging.addField(open.context(), "items", items);
    RequestLogging.addField(open.context(), "outcome", "refunded");
    RequestLogging.addField(LogContext.empty(), "nowhere", 1);
    items.clear();
    open.end();

    assertThat(recorder.only().fields())
        .containsAllEntriesOf(
            Map.of("items", List.of("kettle"), "outcome", "completed", "outcome_", "refunded"));
  }

  @Test
  void addedFields_areBoundedByCountAndByBytes() {
    for (String value : List.of("v", "v".repeat(100_000))) {
      WorkLog open = logging.begin(WORK);
      for (int i = 0; i < 2 * Limits.FIELDS; i++) {
        RequestLogging.addField(open.context(), "k" + i, value);
      }
      open.end();

      EntryView entry = recorder.only();
      assertThat(entry.fields()).containsKey("outcome").containsKey("k0");
      assertThat(entry.fields().size()).isLessThan(value.length() == 1 ? Limits.FIELDS + 9 : 9);
      assertThat(entry.labels()).containsEntry("sluice_truncated", "true");
    }
  }

  @Test
  void workThatBeginsItsSuccessor_isNotKeptAliveByIt() {
    WorkLog first = logging.begin(WORK);
    WeakReference<LogContext> firstContext = new WeakReference<>(first.context());
    WorkLog second;
    try (var scope = CurrentContext.use(first.context())) {
      second = logging.begin(WORK);
    }
    first = null;

    Awaitility.await()
        .until(
            () -> {
              System.gc();
              return firstContext.refersTo(null);
            });
    second.end();
  }

  private static Work from(String trace) {
    return WORK.headers(Map.of("traceparent", "00-" + trace + "-" + SPAN + "-01")::get);
  }

  private List<String> traces() {
    return recorder.entries().stream().map(entry -> entry.trace().traceId()).toList();
  }
}
