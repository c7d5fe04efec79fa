package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.CurrentContext;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.http.RequestLogging;
import dev.sluice.redact.Redaction;
import java.time.Instant;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What holds for an HTTP request, a gRPC call and plain work alike. */
@ParameterizedClass
@EnumSource
class WorkContractTest {
  private static final String SPAN = "00f067aa0ba902b7";
  private static final String W3C = "00-" + Rig.TRACE + "-" + SPAN + "-01";

  @RegisterExtension final Rig rig = new Rig();
  private final Kind kind;
  private Kind.Sender sender;
  private ReactiveLogger log;

  WorkContractTest(Kind kind) {
    this.kind = kind;
  }

  @Test
  void entries_nestUnderTheUnitsOwn_whichHasTheirWorstSeverity() throws Exception {
    start(settings -> settings, this::logEach);

    sender.send("INFO.WARNING.INFO", Map.of("traceparent", W3C, "X-Request-Id", "abc-1"));

    LogEntry own = rig.request();
    assertThat(own.getLogName()).isEqualTo("projects/demo/logs/orders_requests");
    assertThat(own.getTrace()).isEqualTo("projects/demo/traces/" + Rig.TRACE);
    assertThat(own.getSeverity()).isEqualTo(LogSeverity.WARNING);
    assertThat(rig.children())
        .hasSize(3)
        .allSatisfy(
            child -> {
              assertThat(child.getTrace()).isEqualTo(own.getTrace());
              assertThat(child.getSpanId()).isEqualTo(own.getSpanId());
              assertThat(Rig.requestId(child)).isEqualTo("abc-1");
              assertThat(timeOf(child)).isAfterOrEqualTo(timeOf(own));
            });
  }

  @Test
  void everyFormOfHeader_givesTheTrace_evenBehindAMalformedOne() throws Exception {
    start(settings -> settings, text -> {});
    byte[] binary = HexFormat.of().parseHex("0000" + Rig.TRACE + "01" + SPAN + "0201");
    List<Map<String, String>> forms =
        List.of(
            Map.of("x-cloud-trace-context", Rig.TRACE + "/67667974448284343;o=1"),
            Map.of("b3", Rig.TRACE + "-" + SPAN + "-d-" + "1".repeat(16), "traceparent", "00-x"),
            Map.of("X-B3-TraceId", Rig.TRACE, "X-B3-SpanId", SPAN, "X-B3-Sampled", "true"),
            Map.of("x-b3-traceid", Rig.TRACE, "x-b3-spanid", SPAN, "x-b3-flags", "1", "b3", "0"),
            Map.of("grpc-trace-bin", Base64.getEncoder().withoutPadding().encodeToString(binary)),
            Map.of("googclient_traceparent", W3C, "grpc-trace-bin", "AAAA"),
            Map.of("googclient-traceparent", W3C),
            Map.of("ce_traceparent", W3C),
            Map.of("ce-traceparent", W3C),
            Map.of("traceparent", W3C, "ce-traceparent", W3C.replace('4', '5')));

    for (Map<String, String> headers : forms) {
      sender.send("any", headers);
    }

    assertThat(rig.requests(forms.size()))
        .extracting(own -> own.getTrace() + " " + own.getSpanId() + " " + own.getTraceSampled())
        .containsOnly("projects/demo/traces/" + Rig.TRACE + " " + SPAN + " true");
  }

  @Test
  void failure_isAnError_andBringsOutTheDebugEntries() throws Exception {
    start(
        RequestLogging.Builder::debugOnFailure,
        text -> {
          log.atDebug().log(text);
          if (text.equals("bad")) {
            throw new IllegalStateException("out of stock");
          }
        });

    sender.send("good", Map.of("X-Request-Id", "good"));
    catchThrowable(() -> sender.send("bad", Map.of("X-Request-Id", "bad")));

    assertThat(rig.requests(2))
        .extracting(
            own ->
                String.join(
                    " ",
                    Rig.requestId(own),
                    own.getSeverity().name(),
                    Rig.field(own, "error").getStringValue()))
        .containsExactlyInAnyOrder(
            "good INFO ", "bad ERROR java.lang.IllegalStateException: out of stock");
    assertThat(rig.children()).extracting(Rig::message).containsExactly("bad");
  }

  @Test
  void addedFields_areOnTheUnitsEntryAlone_andRedacted() throws Exception {
    rig.clientSettings = builder -> builder.redaction(Redaction.none().keys("password"));
    start(
        settings -> settings,
        text -> {
          RequestLogging.addField(CurrentContext.get(), "plan", "free");
          RequestLogging.addField(CurrentContext.get(), "plan", text);
          RequestLogging.addField(CurrentContext.get(), "user", Map.of("password", "hunter2"));
          log.atInfo().log("inside");
        });

    sender.send("gold", Map.of());

    assertThat(Rig.field(rig.request(), "plan").getStringValue()).isEqualTo("gold");
    assertThat(Rig.field(rig.request(), "user").toString())
        .contains("password")
        .doesNotContain("hunter2");
    assertThat(rig.children().get(0).getJsonPayload().containsFields("plan")).isFalse();
  }

  @Test
  void writtenHeaders_haveTheTrace_andASpanThatTellsItsParent() throws Exception {
    Map<String, String> written = new ConcurrentHashMap<>();
    start(settings -> settings, text -> CurrentContext.get().writeHeaders(written::put));

    sender.send("any", Map.of("traceparent", W3C, "tracestate", "a=1", "X-Request-Id", "abc-1"));

    assertThat(written.remove("traceparent"))
        .matches("00-" + Rig.TRACE + "-0ba902b7[0-9a-f]{8}-01");
    assertThat(written).isEqualTo(Map.of("tracestate", "a=1", "X-Request-Id", "abc-1"));
  }

  @Test
  void unitsSideBySide_neverMix() throws Exception {
    start(settings -> settings.headerLabel("x-order", "order"), text -> log.atInfo().log(text));
    ExecutorService senders = Executors.newFixedThreadPool(8);
    List<Callable<Void>> sends =
        IntStream.range(0, 200)
            .mapToObj(String::valueOf)
            .<Callable<Void>>map(
                order ->
                    () -> {
                      sender.send(order, Map.of("x-order", order));
                      return null;
                    })
            .toList();
    for (Future<Void> done : senders.invokeAll(sends)) {
      done.get();
    }
    senders.shutdown();

    List<String> own =
        rig.requests(200).stream()
            .map(entry -> entry.getLabelsOrThrow("order") + entry.getTrace())
            .toList();
    assertThat(rig.requests(200)).extracting(LogEntry::getTrace).doesNotHaveDuplicates();
    assertThat(rig.children())
        .extracting(child -> Rig.message(child) + child.getTrace())
        .containsExactlyInAnyOrderElementsOf(own);
  }

  private void start(UnaryOperator<RequestLogging.Builder> settings, Consumer<String> handler) {
    rig.start(
        parts -> {
          log = parts.log();
          Kind.Started started = kind.start(rig, parts, handler);
          sender = started.sender();
          return started.running();
        },
        settings);
  }

  private void logEach(String severities) {
    for (String name : severities.split("\\.")) {
      log.at(Severity.valueOf(name)).log(name);
    }
  }

  private static Instant timeOf(LogEntry entry) {
    return Instant.ofEpochSecond(
        entry.getTimestamp().getSeconds(), entry.getTimestamp().getNanos());
  }
}
