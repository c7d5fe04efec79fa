package dev.sluice.otlp;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.http.RequestLogging;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLog;
import dev.sluice.work.WorkLogging;
import io.opentelemetry.semconv.ClientAttributes;
import io.opentelemetry.semconv.CodeAttributes;
import io.opentelemetry.semconv.ErrorAttributes;
import io.opentelemetry.semconv.ExceptionAttributes;
import io.opentelemetry.semconv.HttpAttributes;
import io.opentelemetry.semconv.NetworkAttributes;
import io.opentelemetry.semconv.RpcAttributes;
import io.opentelemetry.semconv.ServerAttributes;
import io.opentelemetry.semconv.UrlAttributes;
import io.opentelemetry.semconv.UserAgentAttributes;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The stable names come from OpenTelemetry's own constants. */
class ConventionsTest {
  private final Receiver receiver = new Receiver(Receiver.Protocol.HTTP);
  private final LogClient client =
      receiver
          .client()
          .environment(Map.of("LOG_REDACT_KEYS", "password", "LOG_REDACT_PATTERNS", "email"))
          .build();

  @AfterEach
  void close() {
    client.close();
    receiver.close();
  }

  private Map<String, Object> attributesOf(UnaryOperator<EntryBuilder> call) {
    receiver.stored.clear();
    call.apply(client.logger("checkout").atInfo()).deliver("m").block();
    return Plain.of(receiver.records().get(0).getAttributesList());
  }

  @Test
  void exceptionAndCode() {
    Exception failure = new IllegalStateException("out of stock", new IOException("disk"));

    Map<String, Object> attributes =
        attributesOf(
            call ->
                call.cause(failure)
                    .sourceLocation(new SourceLocation("Orders.java", 7, "shop.Orders.accept")));

    assertThat((String) attributes.remove(ExceptionAttributes.EXCEPTION_STACKTRACE.getKey()))
        .startsWith("java.lang.IllegalStateException: out of stock\n\tat ")
        .contains("Caused by: java.io.IOException: disk");
    assertThat(attributes)
        .containsOnly(
            entry(ExceptionAttributes.EXCEPTION_TYPE.getKey(), "java.lang.IllegalStateException"),
            entry(ExceptionAttributes.EXCEPTION_MESSAGE.getKey(), "out of stock"),
            entry(CodeAttributes.CODE_FILE_PATH.getKey(), "Orders.java"),
            entry(CodeAttributes.CODE_LINE_NUMBER.getKey(), 7L),
            entry(CodeAttributes.CODE_FUNCTION_NAME.getKey(), "shop.Orders.accept"));
  }

  @Test
  void exceptionThatWasCutToFit_isStillAnException() {
    Map<String, Object> attributes =
        attributesOf(
            call -> call.cause(new IOException("disk")).field("dump", "x".repeat(400_000)));

    assertThat(attributes)
        .containsEntry("exception.type", "java.io.IOException")
        .containsKey("exception.stacktrace")
        .doesNotContainKey("stack_trace");
  }

  @Test
  void httpRequest() {
    HttpRequestInfo request =
        HttpRequestInfo.builder()
            .method("GET")
            .url("https://shop.example:8443/orders/7?full=1")
            .protocol("HTTP/2.0")
            .status(503)
            .requestBytes(120)
            .responseBytes(80)
            .latency(Duration.ofMillis(125))
            .userAgent("curl/8")
            .referer("https://shop.example/")
            .remoteIp("203.0.113.9")
            .serverIp("192.0.2.1")
            .build();

    assertThat(
            attributesOf(
                call ->
                    call.httpRequest(request)
                        .field("route", "/orders/{id}")
                        .logName("orders_requests")))
        .containsOnly(
            entry(HttpAttributes.HTTP_REQUEST_METHOD.getKey(), "GET"),
            entry(HttpAttributes.HTTP_ROUTE.getKey(), "/orders/{id}"),
            entry(HttpAttributes.HTTP_RESPONSE_STATUS_CODE.getKey(), 503L),
            entry(
                HttpAttributes.HTTP_REQUEST_HEADER.getAttributeKey("referer").getKey(),
                List.of("https://shop.example/")),
            entry(UrlAttributes.URL_SCHEME.getKey(), "https"),
            entry(UrlAttributes.URL_PATH.getKey(), "/orders/7"),
            entry(UrlAttributes.URL_QUERY.getKey(), "full=1"),
            entry(ServerAttributes.SERVER_ADDRESS.getKey(), "shop.example"),
            entry(ServerAttributes.SERVER_PORT.getKey(), 8443L),
            entry(ClientAttributes.CLIENT_ADDRESS.getKey(), "203.0.113.9"),
            entry(NetworkAttributes.NETWORK_LOCAL_ADDRESS.getKey(), "192.0.2.1"),
            entry(NetworkAttributes.NETWORK_PROTOCOL_VERSION.getKey(), "2"),
            entry(UserAgentAttributes.USER_AGENT_ORIGINAL.getKey(), "curl/8"),
            entry(ErrorAttributes.ERROR_TYPE.getKey(), "503"),
            entry("http.request.size", 120L),
            entry("http.response.size", 80L),
            entry("http.server.request.duration", 0.125),
            entry("log.name", "orders_requests"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          /a?next=http://b/c | {url.path=/a, url.query=next=http://b/c}
          http://[::1]:80    | {url.scheme=http, url.path=/, server.address=::1, server.port=80}
          http://[::1]/a     | {url.scheme=http, url.path=/a, server.address=::1}
          http://u:1@h/      | {url.scheme=http, url.path=/, server.address=h}
          http://h:x/        | {url.scheme=http, url.path=/, server.address=h:x}
          *                  | {url.path=*}
          """)
  void oddUrls(String url, String expected) {
    assertThat(attributesOf(call -> call.httpRequest(HttpRequestInfo.builder().url(url).build())))
        .hasToString(expected);
  }

  @Test
  void grpcCall() {
    HttpRequestInfo request =
        HttpRequestInfo.builder().method("POST").url("/shop.Orders/Find").status(200).build();

    assertThat(
            attributesOf(
                call ->
                    call.httpRequest(request)
                        .field("grpcStatus", 14)
                        .field("route", "shop.Orders/Find")))
        .containsOnly(
            entry(RpcAttributes.RPC_SYSTEM_NAME.getKey(), "grpc"),
            entry(RpcAttributes.RPC_METHOD.getKey(), "shop.Orders/Find"),
            entry(RpcAttributes.RPC_STATUS_CODE.getKey(), "UNAVAILABLE"),
            entry("error.type", "UNAVAILABLE"));
    assertThat(attributesOf(call -> call.httpRequest(request).field("grpcStatus", 0)))
        .containsEntry("rpc.method", "_OTHER")
        .containsEntry(RpcAttributes.RPC_METHOD_ORIGINAL.getKey(), "shop.Orders/Find")
        .containsEntry("rpc.status_code", "OK");
  }

  @Test
  void messageThatFails() {
    WorkLog work = WorkLogging.of(client).begin(Work.named("orders process").id("m-17"));
    RequestLogging.addField(work.context(), "messagingSystem", "kafka");
    RequestLogging.addField(work.context(), "messagingDestination", "orders");

    work.end(new IOException("disk"));
    client.flush().block();

    assertThat(Plain.of(receiver.records().get(receiver.records().size() - 1).getAttributesList()))
        .contains(
            entry("messaging.system", "kafka"),
            entry("messaging.operation.type", "process"),
            entry("messaging.destination.name", "orders"),
            entry("messaging.message.id", "m-17"),
            entry("error.type", "java.io.IOException"),
            entry("work", "orders process"))
        .doesNotContainKeys("messagingSystem", "messagingDestination", "workId");
  }

  @Test
  void cloudLoggingsOwnParts() {
    assertThat(
            attributesOf(
                call ->
                    call.insertId("i-1")
                        .logName("folders/42/logs/audit")
                        .operation(Operation.of("o-1", "import").asFirst())
                        .resource("generic_node", Map.of("node_id", "n"))))
        .containsOnly(
            entry("log.record.uid", "i-1"),
            entry("log.name", "audit"),
            entry("gcp.log_parent", "folders/42"),
            entry("gcp.operation", Map.of("id", "o-1", "producer", "import", "first", true)),
            entry(
                "gcp.resource", Map.of("type", "generic_node", "labels", Map.of("node_id", "n"))));
  }

  @Test
  void keysThatClash_allKeepTheirValues() {
    assertThat(attributesOf(call -> call.field("thread", "main")))
        .containsOnly(entry("thread.name", "main"));
    assertThat(attributesOf(call -> call.field("thread", "main").label("thread.name", "mine")))
        .containsOnly(entry("thread", "main"), entry("thread.name", "mine"));
    assertThat(
            attributesOf(call -> call.field("a", 1).label("a", "2").label("a_", "3").field("", 4)))
        .containsOnly(entry("a", 1L), entry("a__", "2"), entry("a_", "3"), entry("_", 4L));
    assertThat(attributesOf(call -> call.insertId("ours").field("log.record.uid", "theirs")))
        .containsOnly(entry("log.record.uid", "ours"), entry("log.record.uid_", "theirs"));
    assertThat(
            attributesOf(call -> call.field("k\uD800", 1).field("k\uD801", 2).field("k\uFFFD", 3))
                .values())
        .containsExactly(1L, 2L, 3L);
  }

  @Test
  void timeBeforeTheEpoch_isUnknown() {
    attributesOf(call -> call.timestamp(Instant.parse("1200-01-01T00:00:00Z")));

    assertThat(receiver.records().get(0).getTimeUnixNano()).isZero();
  }

  @Test
  void deepestValue_isWithinTheParsersLimit() {
    Object value = "bottom";
    for (int i = 0; i < 200; i++) {
      value = Map.of("k", value);
    }
    Object deep = value;

    assertThat(attributesOf(call -> call.field("deep", deep)).toString())
        .contains("{k=".repeat(15));
  }

  @Test
  void redaction_coversEveryAttribute() {
    HttpRequestInfo request = HttpRequestInfo.builder().url("/users/ann@example.com").build();

    Map<String, Object> attributes =
        attributesOf(
            call ->
                call.field("password", "hunter2")
                    .cause(new IOException("for ann@example.com"))
                    .httpRequest(request));

    assertThat(attributes).containsKeys("password", "exception.message", "url.path");
    assertThat(receiver.stored.toString()).doesNotContain("hunter2", "ann@example.com");
  }
}
