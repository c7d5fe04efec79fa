package dev.sluice.mvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.EntryView;
import dev.sluice.LogClient;
import dev.sluice.LogRecorder;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.testing.CapturedOutput;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.MarkerFactory;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingInitializationContext;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.context.ConfigurableApplicationContext;

class RunningTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private ConfigurableApplicationContext application;
  private LogRecorder recorder;

  @AfterEach
  void stop() {
    if (application != null) {
      application.close();
    }
  }

  @Test
  void withNoSettings_everyLineIsUnderItsOwnRequest() {
    start();
    List<String> kinds = List.of("orders", "later", "reactive");

    IntStream.range(0, 300)
        .parallel()
        .forEach(id -> send(request("/" + kinds.get(id % 3) + "/" + id)));

    for (int id = 0; id < 300; id++) {
      EntryView request = entry("GET /" + kinds.get(id % 3) + "/" + id + " 200");
      assertThat(request.fields()).containsEntry("route", "/" + kinds.get(id % 3) + "/{id}");
      for (EntryView line : List.of(entry("bridged " + id), entry("own " + id))) {
        assertThat(line.trace()).isEqualTo(request.trace());
        assertThat(line.labels()).containsKey("request_id").isEqualTo(request.labels());
      }
    }
    assertThat(recorder.entries().get(0).message()).as("held").startsWith("Starting ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/fail", "/fail-later"})
  void containersLineForA500_isUnderTheRequest(String path) {
    start();

    HttpResponse<String> response = send(request(path));

    EntryView request = entry("GET " + path + " 500");
    assertThat(response.headers().allValues("x-request-id"))
        .containsExactly(request.labels().get("request_id"));
    assertThat(request.fields()).containsEntry("route", path);
    assertThat(recorder.entries())
        .filteredOn(
            entry -> String.valueOf(entry.fields().get("stack_trace")).contains("out of stock"))
        .isNotEmpty()
        .allMatch(entry -> request.trace().equals(entry.trace()));
  }

  @ParameterizedTest
  @CsvSource({"0,500", "20000,200 aborted"})
  void streamThatFails_hasTheStatusThatWasSent(int bytes, String ending) {
    start();

    HTTP.sendAsync(request("/export/" + bytes).build(), HttpResponse.BodyHandlers.discarding());

    assertThat(recorder.awaitEntry(entry -> entry.httpRequest() != null, PATIENCE).message())
        .isEqualTo("GET /export/" + bytes + " " + ending);
  }

  @Test
  void requestThatTheServerRefuses_getsAnEntry() {
    start();

    int status = send(request("/orders/1").header("Cookie", "c".repeat(20_000))).statusCode();

    assertThat(entry("GET /orders/1 " + status).severity()).isEqualTo(Severity.WARNING);
  }

  @Test
  void bootsLevels_governOwnLoggers() {
    start(
        "logging.group.data=db,cache",
        "logging.level.data=debug",
        "logging.level.noisy=off",
        "sluice.level=TRACE:{db.pool}");
    assertThat(Stream.of("db.query", "cache", "db.pool", "shop", "noisy").map(this::lowest))
        .containsExactly("DEBUG", "DEBUG", "TRACE", "INFO", "none");

    setLevel("shop", "\"ERROR\"");
    setLevel("ROOT", "\"WARN\"");
    assertThat(Stream.of("shop.orders", "other").map(this::lowest))
        .containsExactly("ERROR", "WARNING");

    setLevel("shop", "null");
    assertThat(lowest("shop.orders")).isEqualTo("WARNING");
  }

  @Test
  void requestEntries_followTheirTopic_andNotTheRoot() {
    start("logging.level.root=off");

    send(request("/orders/1"));
    entry("GET /orders/1 200");
    setLevel("http", "\"WARN\"");
    send(request("/orders/2"));
    send(request("/none"));

    entry("GET /none 404");
    assertThat(recorder.entries())
        .noneMatch(entry -> entry.message().matches("own .*|GET /orders/2 .*"));
  }

  @Test
  void ownLevel_winsOverTheRootsAtStart() {
    start("sluice.level=DEBUG", "logging.level.root=WARN");

    assertThat(lowest("shop")).isEqualTo("DEBUG");
    setLevel("ROOT", "\"INFO\"");
    assertThat(lowest("shop")).isEqualTo("INFO");
  }

  /** What Spring Cloud's refresh does. */
  @Test
  void newLoggingSystem_keepsTheLinesComing_andTheConsoleQuiet() {
    start("sluice.redact-keys=password");
    LoggingSystem system = LoggingSystem.get(getClass().getClassLoader());

    try (CapturedOutput console = CapturedOutput.ofStandardOutput()) {
      system.cleanUp();
      system.beforeInitialize();
      system.initialize(new LoggingInitializationContext(application.getEnvironment()), null, null);
      LoggerFactory.getLogger("shop").info("password=hunter2");
      system.setLogLevel("after", LogLevel.DEBUG);

      assertThat(console.lines()).isEmpty();
    }
    assertThat(recorder.entries())
        .extracting(EntryView::message)
        .containsOnlyOnce("password=REDACTED");
    assertThat(lowest("after")).isEqualTo("DEBUG");
  }

  @Test
  void springsOwnLines_haveNoMarker() {
    start();

    assertThat(recorder.entries())
        .isNotEmpty()
        .noneMatch(entry -> entry.fields().containsKey("markers"));
  }

  @Test
  void skippedPaths_lieUnderTheContextAndTheServlet() {
    start(
        "server.servlet.context-path=/shop",
        "spring.mvc.servlet.path=/api",
        "sluice.requests.skip-paths=/actuator/**,/*/1");

    Stream.of("/actuator/loggers", "/orders/1", "/orders/2")
        .forEach(path -> send(request("/shop/api" + path)));

    entry("GET /shop/api/orders/2 200");
    application.close();
    assertThat(recorder.entries()).filteredOn(entry -> entry.httpRequest() != null).hasSize(1);
  }

  @Test
  void markersThreadAndGooglesKeys_arrive() {
    start();
    String trace = "ab".repeat(16);

    MDC.put("logging.googleapis.com/trace", "projects/demo/traces/" + trace);
    MDC.put("logging.googleapis.com/spanId", "cd".repeat(8));
    MDC.put("logging.googleapis.com/trace_sampled", "true");
    LoggerFactory.getLogger("shop").info(MarkerFactory.getMarker("AUDIT"), "granted");
    MDC.clear();

    assertThat(entry("granted").trace()).isEqualTo(TraceContext.of(trace, "cd".repeat(8), true));
    assertThat(entry("granted").fields())
        .isEqualTo(Map.of("thread", Thread.currentThread().getName(), "markers", List.of("AUDIT")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"password, ssn ", "\"password,ssn\"", "'password', 'ssn'", "[password, ssn]"})
  void properties_areReadAsPeopleTypeThem(String keys) {
    start(
        "sluice.redact-keys=" + keys,
        "sluice.max-queued-entries=10,000",
        "sluice.source-location=\"yes\"",
        "sluice.flush-interval='5 ms' ",
        "sluice.health.enabled=no ",
        "sluice.enabled=",
        "sluice.requests.trusted-proxy-hops=");

    LoggerFactory.getLogger("shop").info("password=a ssn=b");

    assertThat(entry("password=REDACTED ssn=REDACTED").topic()).isEqualTo("shop");
    assertThat(application.containsBean("sluiceHealthIndicator")).isFalse();
  }

  @ParameterizedTest
  @CsvSource({
    "sluice.redact-keys=*password*,sluice.redact-keys must list plain names",
    "sluice.redact-keys=${NOT_SET},sluice.redact-keys must list plain names",
    "sluice.redact-keys=password # secret,sluice.redact-keys must have commas",
    "sluice.redact.keys=password,sluice.redact.keys"
  })
  void redactionThatCouldMatchNothing_failsTheStart(String property, String message) {
    assertThatThrownBy(() -> start(property)).hasStackTraceContaining(message);
  }

  @Test
  void emptyRedaction_isReported() {
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      start("sluice.redact-keys=");

      await().until(() -> errors.lines().toString().contains("sluice.redact-keys hides nothing"));
    }
  }

  private void start(String... properties) {
    application =
        new SpringApplicationBuilder(Shop.class, LogRecorder.class)
            .properties(
                "server.port=0",
                "server.address=127.0.0.1",
                "server.shutdown=immediate",
                "spring.main.banner-mode=off",
                "spring.threads.virtual.enabled=true",
                "logging.level.root=INFO",
                "management.endpoints.web.exposure.include=loggers",
                "sluice.logback.keep-console=false",
                "sluice.log4j2.keep-console=false")
            .run(Stream.of(properties).map("--"::concat).toArray(String[]::new));
    recorder = application.getBean(LogRecorder.class);
  }

  private EntryView entry(String message) {
    return recorder.awaitEntry(entry -> entry.message().equals(message), PATIENCE);
  }

  private String lowest(String topic) {
    ReactiveLogger log = application.getBean(LogClient.class).logger(topic);
    return Stream.of(Severity.values())
        .filter(log::isEnabled)
        .map(Severity::name)
        .findFirst()
        .orElse("none");
  }

  private void setLevel(String logger, String level) {
    HttpRequest.Builder change =
        request("/actuator/loggers/" + logger)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString("{\"configuredLevel\":" + level + "}"));
    assertThat(send(change).statusCode()).isEqualTo(204);
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(
        URI.create(
            "http://127.0.0.1:"
                + application.getEnvironment().getProperty("local.server.port")
                + path));
  }

  private static HttpResponse<String> send(HttpRequest.Builder request) {
    return HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
  }
}
