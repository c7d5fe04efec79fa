package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.LoggerContext;
import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.CapturedOutput;
import io.micrometer.core.instrument.MeterRegistry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.sdk.testing.exporter.InMemorySpanExporter;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

class StarterTest {
  private static final String NO_TRACER =
      "spring.autoconfigure.exclude=org.springframework.boot.micrometer.tracing.opentelemetry.autoconfigure.OpenTelemetryTracingAutoConfiguration";

  private final LoggingEmulator emulator = LoggingEmulator.start();
  private Consumer<GenericApplicationContext> beans = context -> {};
  private ConfigurableApplicationContext application;
  private int port;

  @BeforeEach
  void forgetOtherTestsHook() {
    Hooks.disableAutomaticContextPropagation();
  }

  @AfterEach
  void stop() {
    if (application != null) {
      application.close();
    }
    emulator.close();
    Hooks.disableAutomaticContextPropagation();
  }

  @ParameterizedTest
  @CsvSource({"注文,application-[0-9a-f]{8}", "заказы-api,api-[0-9a-f]{8}"})
  void applicationNameInAnotherScript_givesAReadableLog_andSaysSo(String name, String log) {
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      start(NO_TRACER, "spring.application.name=" + name);
      application.close();

      assertThat(Entries.only(emulator, "bean started").getLogName())
          .matches("projects/demo/logs/" + log);
      assertThat(errors.lines())
          .anyMatch(line -> line.contains(name) && line.contains("Set sluice.name"));
    }
  }

  @Test
  void withNoSettings_everyLineIsUnderItsOwnRequest() {
    start(NO_TRACER, "sluice.requests.skip-paths=/actuator/**", "sluice.labels.team=shop");
    Map<Integer, HttpResponse<String>> responses =
        Flux.range(0, 300)
            .flatMap(
                id ->
                    Mono.fromFuture(Http.send(port, "/orders/" + id))
                        .map(response -> Map.entry(id, response)),
                16)
            .collectMap(Map.Entry::getKey, Map.Entry::getValue)
            .block();
    String failed = Http.get(port, "/fail").headers().firstValue("x-request-id").orElseThrow();
    String relayed = Http.get(port, "/relay").body();
    Http.get(port, "/actuator/health");
    Mono.delay(Duration.ofMillis(1))
        .doOnNext(tick -> LoggerFactory.getLogger("shop").info("timer"))
        .block();
    application.close();

    Map<String, LogEntry> byMessage =
        emulator.entries().stream()
            .collect(Collectors.toMap(Entries::message, entry -> entry, (one, other) -> one));
    responses.forEach(
        (id, response) -> {
          LogEntry request = byMessage.get("GET /orders/" + id + " 200");
          assertThat(request.getLogName()).isEqualTo("projects/demo/logs/My-shop_requests");
          for (String kind : List.of("bridged ", "own ")) {
            assertThat(byMessage.get(kind + id).getTrace()).isEqualTo(request.getTrace());
            assertThat(byMessage.get(kind + id).getLabelsMap())
                .isEqualTo(
                    Map.of(
                        "team",
                        "shop",
                        "request_id",
                        response.headers().firstValue("x-request-id").orElseThrow()));
          }
        });
    assertThat(
            emulator.entries(entry -> Entries.text(entry, "stack_trace").contains("out of stock")))
        .singleElement()
        .matches(entry -> entry.getLabelsOrThrow("request_id").equals(failed));
    LogEntry relay = byMessage.get("GET /relay 200");
    assertThat(relayed)
        .contains(relay.getTrace().replaceAll(".*/", ""))
        .endsWith(relay.getLabelsOrThrow("request_id"));
    assertThat(byMessage.get("timer").getTrace()).isEmpty();
    assertThat(byMessage.keySet())
        .contains("bean started", "bean stopped")
        .noneMatch(message -> message.startsWith("GET /actuator"));
  }

  @Test
  void withPropagationSwitchedOff_onlyOwnLoggersHaveTheTrace() {
    start(NO_TRACER, "spring.reactor.context-propagation=limited", "sluice.redact-patterns=all");
    Http.get(port, "/orders/7");
    LoggerFactory.getLogger("shop").info("for ann@example.com");

    Entries.only(emulator, "for REDACTED");
    assertThat(Entries.only(emulator, "own 7").getTrace()).isNotEmpty();
    assertThat(Entries.only(emulator, "bridged 7").getTrace()).isEmpty();
    assertThat(Hooks.isAutomaticContextPropagationEnabled()).isFalse();

    ((LoggerContext) LoggerFactory.getILoggerFactory()).reset();
    LoggerFactory.getLogger("shop").info("after a reset");
    Entries.only(emulator, "after a reset");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "limited"})
  void withATracer_entriesCarryItsSpan(String propagation) {
    InMemorySpanExporter spans = InMemorySpanExporter.create();
    beans =
        context ->
            context.registerBean(
                "inMemory", SpanProcessor.class, () -> SimpleSpanProcessor.create(spans));
    start(
        "spring.reactor.context-propagation=" + propagation,
        "management.tracing.sampling.probability=1");
    Http.get(port, "/orders/7");
    await().until(() -> !spans.getFinishedSpanItems().isEmpty());

    SpanData server = spans.getFinishedSpanItems().get(0);
    for (String message :
        propagation.equals("auto")
            ? List.of("GET /orders/7 200", "own 7", "bridged 7")
            : List.of("GET /orders/7 200", "own 7")) {
      LogEntry entry = Entries.only(emulator, message);
      assertThat(entry.getTrace() + " " + entry.getSpanId() + " " + entry.getTraceSampled())
          .as(message)
          .endsWith(server.getTraceId() + " " + server.getSpanId() + " true");
    }
    String relayed = Http.get(port, "/relay").body();
    await()
        .untilAsserted(
            () ->
                assertThat(spans.getFinishedSpanItems())
                    .filteredOn(span -> span.getKind() == SpanKind.CLIENT)
                    .singleElement()
                    .satisfies(
                        call ->
                            assertThat(relayed)
                                .startsWith(
                                    "00-" + call.getTraceId() + "-" + call.getSpanId() + "-")
                                .doesNotContain("+")));
  }

  @Test
  void actuator_showsTroubleButStaysReady() {
    start(
        NO_TRACER,
        "sluice.logback.enabled=false",
        "sluice.requests.enabled=false",
        "management.endpoint.health.show-details=always",
        "management.endpoint.health.probes.enabled=true");
    ReactiveLogger log = application.getBean(LogClient.class).logger("t");
    emulator.replyNext(Reply.fail(io.grpc.Status.UNAVAILABLE));
    log.atInfo().deliver("stored").block();
    assertThat(Http.get(port, "/actuator/health/sluice").body()).contains("\"UP\"");

    emulator.reply(Reply.fail(io.grpc.Status.PERMISSION_DENIED));
    log.atInfo().deliver("refused").onErrorComplete().block();

    assertThat(Http.get(port, "/actuator/health/sluice").body())
        .contains("DEGRADED", "\"failed\":1");
    assertThat(Http.get(port, "/actuator/health").statusCode()).isEqualTo(200);
    assertThat(Http.get(port, "/actuator/health/readiness").body()).contains("\"UP\"");
    MeterRegistry meters = application.getBean(MeterRegistry.class);
    assertThat(
            meters
                .get("sluice.entries.delivered")
                .tag("destination", "stackdriver")
                .functionCounter()
                .count())
        .isOne();
    assertThat(
            meters.get("sluice.entries.failed").tag("cause", "rejected").functionCounter().count())
        .isOne();
    assertThat(meters.get("sluice.retries").functionCounter().count()).isOne();
    assertThat(meters.get("sluice.calls").tag("outcome", "failure").timer().count()).isEqualTo(2);
    assertThat(meters.get("sluice.batch.entries").summary().totalAmount()).isEqualTo(3);
    assertThat(meters.get("sluice.queue.bytes").gauge().value()).isZero();
  }

  @Test
  void spool_outlastsARestart_andShowsInHealthAndMeters(@TempDir Path directory) {
    String[] properties = {
      NO_TRACER,
      "sluice.spool-dir=" + directory,
      "sluice.max-spool-bytes=8MiB",
      "management.endpoint.health.show-details=always",
      "sluice.shutdown-timeout=1ms"
    };
    emulator.reply(Reply.hang());
    start(properties);
    LoggerFactory.getLogger("shop").info("before the restart");
    LogClient first = application.getBean(LogClient.class);
    application.close();
    long left = first.stats().spooled();

    start(properties);

    MeterRegistry meters = application.getBean(MeterRegistry.class);
    await().until(() -> meters.get("sluice.entries.recovered").functionCounter().count() == left);
    assertThat(meters.get("sluice.spool.entries").gauge().value()).isGreaterThanOrEqualTo(left);
    assertThat(Http.get(port, "/actuator/health/sluice").body())
        .contains("\"recovered\":" + left, "\"spooled\":");
    emulator.reply(Reply.normally());
    Entries.only(emulator, "before the restart");
  }

  @Test
  void withRedaction_bootsConsoleIsDetached() {
    start(NO_TRACER, "sluice.redact-keys=password");
    var root = ((LoggerContext) LoggerFactory.getILoggerFactory()).getLogger("ROOT");
    assertThat(root.getAppender("CONSOLE")).isNull();

    application.close();

    assertThat(root.getAppender("CONSOLE")).isNotNull();
  }

  @Test
  void requestThatTheServerRefuses_getsAnEntry() {
    start(NO_TRACER);

    Http.get(port, "/" + "p".repeat(9000));

    assertThat(Entries.only(emulator, "Unreadable request 414").getLogName()).endsWith("_requests");
  }

  record Parcel(String trackingCode) {}

  @Test
  void bootsMapper_writesTheFields() {
    start(NO_TRACER, "spring.jackson.property-naming-strategy=SNAKE_CASE");

    application
        .getBean(LogClient.class)
        .logger("t")
        .atInfo()
        .field("parcel", new Parcel("a"))
        .log("sent");

    assertThat(Entries.only(emulator, "sent").toString()).contains("tracking_code");
  }

  @Test
  void applicationsOwnClient_isUsed() {
    beans =
        context ->
            context.registerBean(
                LogClient.class,
                () -> LogClient.builder("mine").environment(emulator.environment()).build());
    start(NO_TRACER);
    Http.get(port, "/orders/7");

    assertThat(application.getBeansOfType(LogClient.class)).hasSize(1);
    assertThat(Entries.only(emulator, "GET /orders/7 200").getLogName()).endsWith("mine_requests");
  }

  @Test
  void skippedPaths_lieUnderTheBasePath() {
    start(NO_TRACER, "spring.webflux.base-path=/shop", "sluice.requests.skip-paths=/actuator/**");

    Http.get(port, "/shop/actuator/health");
    Http.get(port, "/shop/orders/7");
    application.close();

    assertThat(emulator.entries(LogEntry::hasHttpRequest))
        .extracting(Entries::message)
        .containsExactly("GET /shop/orders/7 200");
  }

  @Test
  void tracersIds_areStoredOnce_andOtherIdsStay() {
    start("management.tracing.sampling.probability=1");

    Http.get(port, "/orders/7");
    try (MDC.MDCCloseable id = MDC.putCloseable("traceId", "ticket-9")) {
      LoggerFactory.getLogger("shop").info("own id");
    }

    LogEntry bridged = Entries.only(emulator, "bridged 7");
    assertThat(bridged.getSpanId()).isNotEmpty();
    assertThat(bridged.getJsonPayload().getFieldsMap()).doesNotContainKeys("traceId", "spanId");
    assertThat(Entries.text(Entries.only(emulator, "own id"), "traceId")).isEqualTo("ticket-9");
  }

  @Test
  void propertiesThatCutTheBill_reachBridgedLinesAndRequests_andActuatorShowsTheVolume() {
    start(
        NO_TRACER,
        "sluice.limit-repeats=50",
        "sluice.fold-stack-traces=true",
        "sluice.requests.sample-successful=0",
        "management.endpoints.web.exposure.include=logvolume");
    LogClient client = application.getBean(LogClient.class);
    AtomicInteger reads = new AtomicInteger();
    Object value =
        new Object() {
          @Override
          public String toString() {
            return "read " + reads.incrementAndGet();
          }
        };

    for (int i = 0; i < 5000; i++) {
      LoggerFactory.getLogger("db").atError().addKeyValue("v", value).log("query {} failed", i);
    }
    Http.get(port, "/orders/7");
    Http.get(port, "/fail");
    emulator.awaitEntries(LogEntry::hasHttpRequest, 1, Duration.ofSeconds(30));
    client.flush().block();
    String table = Http.get(port, "/actuator/logvolume").body();
    application.close();

    List<String> messages = emulator.entries().stream().map(Entries::message).toList();
    assertThat(messages).contains("GET /fail 500").doesNotContain("bridged 7", "GET /orders/7 200");
    assertThat(messages.stream().filter(message -> message.startsWith("query")).count())
        .isBetween(50L, 2500L);
    assertThat(reads.get()).isLessThan(2500);
    assertThat(messages).anyMatch(message -> message.endsWith("statement of db at ERROR"));
    assertThat(table).contains("db: query {} failed", "http: /fail");
  }

  @Test
  void switchedOff_itAddsNothing() {
    start(NO_TRACER, "sluice.enabled=false");

    assertThat(application.getBeanDefinitionNames()).noneMatch(name -> name.startsWith("sluice"));
    assertThat(Http.get(port, "/fail").headers().firstValue("x-request-id")).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sluice.flush-severity", "sluice.logback.mdc"})
  void wrongProperty_failsTheStartByName(String property) {
    assertThatThrownBy(() -> start(NO_TRACER, property + "=loud"))
        .hasStackTraceContaining(property + " must be one of");
  }

  private void start(String... properties) {
    application =
        new SpringApplicationBuilder(Shop.class)
            .properties(
                "spring.application.name=My shop",
                "server.port=0",
                "server.address=127.0.0.1",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off",
                "logging.threshold.console=OFF")
            .properties(
                "sluice.destination=stackdriver",
                "sluice.project-id=demo",
                "sluice.flush-interval=5ms",
                "sluice.emulator-host=" + emulator.endpoint())
            .properties(properties)
            .initializers(context -> beans.accept((GenericApplicationContext) context))
            .run();
    port = application.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
  }
}
