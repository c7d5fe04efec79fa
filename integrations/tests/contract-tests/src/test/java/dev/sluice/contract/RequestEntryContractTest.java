package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.testing.NoBlocking;
import io.netty.channel.Channel;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;

@ParameterizedClass
@EnumSource
@ExtendWith(NoBlocking.class)
class RequestEntryContractTest {
  @RegisterExtension final Rig rig = new Rig();
  private final Stack stack;

  RequestEntryContractTest(Stack stack) {
    this.stack = stack;
  }

  @Test
  void pushedMessageTaskJobOrEvent_hasItsIdAndAttempt() throws Exception {
    rig.start(stack);
    rig.get(
        "/log/INFO/200",
        Rig.TRACEPARENT,
        "x-goog-pubsub-message-id: 17",
        "x-goog-pubsub-subscription-name: orders",
        "x-goog-pubsub-delivery-attempt: 3",
        "googclient_traceparent: 00-" + "ab".repeat(16) + "-00f067aa0ba902b7-01");
    rig.get(
        "/log/INFO/200",
        "X-CloudTasks-QueueName: mail",
        "X-CloudTasks-TaskName: t-1",
        "X-CloudTasks-TaskRetryCount: 0");
    rig.get(
        "/log/INFO/200",
        "X-CloudScheduler-JobName: nightly",
        "X-CloudScheduler-ScheduleTime: 2026-01-01T00:00:00Z");
    rig.get("/log/INFO/200", "ce-id: a+b%20c", "ce-type: order.paid", "ce-source: //shop");
    rig.get("/log/INFO/200", "X-CloudTasks-TaskName: t-2", "X-CloudTasks-TaskRetryCount: many");

    assertThat(rig.requests(5))
        .extracting(
            entry ->
                String.join(
                    "|",
                    Rig.field(entry, "work").getStringValue(),
                    Rig.field(entry, "workId").getStringValue(),
                    String.valueOf((int) Rig.field(entry, "attempt").getNumberValue()),
                    Rig.field(entry, "producerTrace").getStringValue()))
        .containsExactlyInAnyOrder(
            "orders|17|3|" + "ab".repeat(16),
            "mail|t-1|1|",
            "nightly|2026-01-01T00:00:00Z|0|",
            "order.paid|a+b c|0|",
            "|t-2|0|");
  }

  @Test
  void entry_describesTheWholeExchange() throws Exception {
    rig.start(stack);
    String sent =
        Wire.request(
                "POST /echo?a=1",
                "User-Agent: curl/8",
                "Referer: http://shop.test/cart",
                "Content-Length: 5")
            + "hello";
    Wire.Response response;
    try (Wire wire = rig.connect()) {
      response = wire.send(sent).receive();
    }

    HttpRequest logged = rig.request().getHttpRequest();
    assertThat(logged.hasLatency()).isTrue();
    // A filter does not see the headers that the container adds as it sends them.
    assertThat(logged.getResponseSize())
        .isCloseTo(
            response.head().length() + "hello".length(), within(stack.isServlet() ? 40L : 0));
    assertThat(logged.toBuilder().clearLatency().clearResponseSize().build())
        .isEqualTo(
            HttpRequest.newBuilder()
                .setRequestMethod("POST")
                .setRequestUrl("http://shop.test/echo?a=1")
                .setStatus(200)
                .setRequestSize(sent.length())
                .setUserAgent("curl/8")
                .setReferer("http://shop.test/cart")
                .setRemoteIp("127.0.0.1")
                .setServerIp("127.0.0.1")
                .setProtocol("HTTP/1.1")
                .build());
  }

  @Test
  void route_isTheTemplateWhereTheFrameworkHasOne() throws Exception {
    rig.start(stack);
    rig.get("/orders/7");
    rig.requests(1);
    rig.get("/log/INFO/200");

    assertThat(rig.requests(2))
        .extracting(entry -> Rig.field(entry, "route").getStringValue())
        .isEqualTo(
            switch (stack) {
              case REACTOR_NETTY -> List.of("", "");
              case WEBFLUX -> List.of("/orders/{id}", "/log/{severities}/{status}");
              case VERTX -> List.of("/orders/:id", "/log/:severities/:status");
              case TOMCAT, JETTY -> List.of("/orders/*", "/log/*");
            });
  }

  @Test
  void statusIsTheClients_andSeverityTheWorst() throws Exception {
    rig.start(stack);
    Map<String, String> expected =
        Map.of(
            "/throw",
            "500 ERROR",
            "/error",
            "500 ERROR",
            "/invalid",
            "422 WARNING",
            "/unmapped",
            "404 WARNING",
            "/log/INFO/200",
            "200 INFO",
            "/log/WARNING.INFO/200",
            "200 WARNING",
            "/log/CRITICAL/503",
            "503 CRITICAL");
    Map<String, Wire.Response> responses = new HashMap<>();
    for (String path : expected.keySet()) {
      responses.put(path, rig.get(path));
    }

    for (LogEntry entry : rig.requests(expected.size())) {
      String path = URI.create(entry.getHttpRequest().getRequestUrl()).getPath();
      assertThat(entry.getHttpRequest().getStatus() + " " + entry.getSeverity())
          .as(path)
          .isEqualTo(expected.get(path))
          .startsWith(responses.get(path).status() + " ");
      assertThat(responses.get(path).header("x-request-id"))
          .as(path)
          .isEqualTo(Rig.requestId(entry));
      assertThat(isAborted(entry)).as(path).isFalse();
    }
  }

  @Test
  void clientThatClosesAfterTheFullBody_isNeverAborted() throws Exception {
    rig.start(stack);
    IntStream.range(0, 1000)
        .parallel()
        .forEach(
            order -> assertThatCode(() -> rig.get("/orders/" + order)).doesNotThrowAnyException());

    assertThat(
            rig.requests(1000).stream()
                .map(entry -> entry.getHttpRequest().getStatus() + " " + isAborted(entry))
                .distinct())
        .containsExactly("200 false");
  }

  @Test
  void pipelinedRequests_eachGetTheirOwnEntry() throws Exception {
    rig.start(stack);
    try (Wire wire = rig.connect()) {
      wire.send(
          Wire.request("HEAD /orders/1")
              + Wire.request("GET /log/INFO/202")
              + Wire.request("GET /orders/3"));
      wire.readThrough("order 3");
    }

    assertThat(rig.requests(3))
        .extracting(Rig::message)
        .containsExactly("HEAD /orders/1 200", "GET /log/INFO/202 202", "GET /orders/3 200");
  }

  @Test
  void hangUpBeforeTheHeaders_givesOneAbortedEntry() throws Exception {
    assumeFalse(stack.isServlet(), "Only a write tells a servlet that its client has left");
    rig.start(stack);
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /slow"));
      rig.arrived.join();
    }

    assertAbortedOnce(499);
  }

  @Test
  void hangUpInMidStream_givesOneAbortedEntry() throws Exception {
    rig.start(stack);
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /stream")).readThrough("first");
    }

    assertAbortedOnce(200);
  }

  @Test
  void longResponse_getsAnEntryInProgressAndAFinalOne() throws Exception {
    rig.start(stack.start, settings -> settings.inProgressAfter(Duration.ofMillis(20)));
    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /stream")).readThrough("first");
      assertThat(Rig.field(rig.request(), "inProgress").getBoolValue()).isTrue();
      rig.gate.complete(null);
      wire.readThrough("0\r\n\r\n");
    }

    List<LogEntry> entries = rig.requests(2);
    assertThat(entries.get(0).getOperation().getFirst()).isTrue();
    assertThat(entries.get(1).getOperation().getLast()).isTrue();
    assertThat(entries.get(1).getOperation().getId())
        .isEqualTo(entries.get(0).getOperation().getId());
    assertThat(Rig.message(entries.get(1))).isEqualTo("GET /stream 200");
  }

  @Test
  void webSocket_isInProgressUntilItCloses() throws Exception {
    assumeFalse(stack.isServlet(), "A servlet request ends with its upgrade");
    rig.start(stack.start, settings -> settings.inProgressAfter(Duration.ofMillis(20)));
    WebSocket socket =
        HttpClient.newHttpClient()
            .newWebSocketBuilder()
            .buildAsync(
                URI.create("ws://127.0.0.1:" + rig.port() + "/socket"), new WebSocket.Listener() {})
            .join();
    socket.sendText("ping", true).join();
    assertThat(Rig.message(rig.request())).isEqualTo("GET /socket in progress");

    socket.sendClose(WebSocket.NORMAL_CLOSURE, "").join();

    assertThat(Rig.message(rig.requests(2).get(1))).isEqualTo("GET /socket 101");
  }

  @Test
  void http2Streams_eachGetTheirOwnEntry() {
    rig.start(stack);
    var http2 = rig.http2();

    Flux.range(0, 20)
        .flatMap(order -> http2.get().uri("/orders/" + order).responseContent().asString())
        .blockLast(Rig.PATIENCE);
    rig.requests(20);
    var stream = new CompletableFuture<Channel>();
    http2
        .doOnRequest((request, connection) -> stream.complete(connection.channel()))
        .get()
        .uri(stack.isServlet() ? "/stream" : "/slow")
        .responseContent()
        .onErrorComplete()
        .subscribe();
    rig.arrived.join();
    // This always sends a reset. A cancel does not, if the response's head arrives meanwhile.
    stream.join().close();

    List<LogEntry> requests = rig.requests(21);
    assertThat(Rig.message(requests.get(20)))
        .isEqualTo(stack.isServlet() ? "GET /stream 200 aborted" : "GET /slow 499 aborted");
    assertThat(requests)
        .allMatch(entry -> entry.getHttpRequest().getProtocol().startsWith("HTTP/2"));
    Map<String, String> titles =
        requests.stream().collect(Collectors.toMap(Rig::requestId, Rig::message));
    assertThat(rig.children())
        .hasSize(40)
        .allSatisfy(
            child ->
                assertThat(titles.get(Rig.requestId(child)))
                    .isEqualTo(
                        "GET /orders/" + Rig.field(child, "orderId").getStringValue() + " 200"));
  }

  @Test
  void secrets_stayOut() throws Exception {
    rig.start(stack);
    rig.get(
        "/orders/7?token=hush&page=2&api_key=hush",
        "Cookie: GCLB=hush",
        "Authorization: Bearer hush",
        "Referer: https://me:hush@shop.test/?code=hush");

    assertThat(rig.request().getHttpRequest().getRequestUrl())
        .isEqualTo("http://shop.test/orders/7?token=REDACTED&page=2&api_key=REDACTED");
    assertThat(rig.emulator.entries().toString()).doesNotContain("hush");
  }

  private void assertAbortedOnce(int status) throws IOException {
    rig.requests(1);
    rig.gate.complete(null);
    rig.settle();

    assertThat(isAborted(rig.request())).isTrue();
    assertThat(rig.request().getHttpRequest().getStatus()).isEqualTo(status);
    assertThat(rig.request().getSeverity()).isNotEqualTo(LogSeverity.ERROR);
  }

  private static boolean isAborted(LogEntry entry) {
    return Rig.field(entry, "aborted").getBoolValue();
  }
}
