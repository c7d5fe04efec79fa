package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import dev.sluice.testing.NoBlocking;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Mono;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;

@ParameterizedClass
@EnumSource
@ExtendWith(NoBlocking.class)
class ContextContractTest {
  @RegisterExtension final Rig rig = new Rig();

  ContextContractTest(Stack stack) {
    rig.start(stack);
  }

  @Test
  void entries_nestUnderTheirRequest() throws Exception {
    Wire.Response response = rig.get("/orders/7", Rig.TRACEPARENT, "X-Request-Id: abc-1");

    LogEntry request = rig.request();
    assertThat(response.header("x-request-id")).isEqualTo("abc-1");
    assertThat(request.getLogName()).isEqualTo("projects/demo/logs/orders_requests");
    assertThat(request.getTrace()).isEqualTo("projects/demo/traces/" + Rig.TRACE);
    assertThat(request.getTraceSampled()).isTrue();
    assertThat(rig.children()).extracting(Rig::message).containsExactly("before", "after");
    assertThat(rig.children())
        .allSatisfy(
            child -> {
              assertThat(child.getLogName()).isEqualTo("projects/demo/logs/orders");
              assertThat(child.getTrace()).isEqualTo(request.getTrace());
              assertThat(child.getSpanId()).isEqualTo("00f067aa0ba902b7");
              assertThat(child.getResource()).isEqualTo(request.getResource());
              assertThat(child.hasHttpRequest()).isFalse();
              assertThat(Rig.requestId(child)).isEqualTo("abc-1");
            });
    assertThat(rig.emulator.transcript())
        .as("nested, so the request entry is no later")
        .matches("\\S+ INFO +GET .*\n(    .*\n)+");
  }

  @Test
  void cloudTraceHeader_countsWhenTraceparentIsMalformed() throws Exception {
    rig.get("/orders/7", "traceparent: nonsense", "X-Cloud-Trace-Context: " + Rig.TRACE + "/74");

    assertThat(rig.request().getTrace()).endsWith(Rig.TRACE);
    assertThat(rig.request().getSpanId()).isEqualTo("000000000000004a");
  }

  @Test
  void unusableHeaders_areReplaced() throws Exception {
    Wire.Response response =
        rig.get("/orders/7", "X-Cloud-Trace-Context: " + "0".repeat(32), "X-Request-Id: <script>");

    assertThat(response.status()).isEqualTo(200);
    assertThat(rig.request().getTrace()).matches(".*/[0-9a-f]{32}").doesNotEndWith("0".repeat(32));
    assertThat(Rig.requestId(rig.request()))
        .matches("[0-9a-f-]{36}")
        .isEqualTo(response.header("x-request-id"));
  }

  @Test
  void thousandInterleavedRequests_neverShareAContext() throws Exception {
    Map<String, String> idByOrder = new ConcurrentHashMap<>();
    ExecutorService clients = Executors.newFixedThreadPool(20);
    List<Callable<Void>> connections =
        IntStream.range(0, 20)
            .<Callable<Void>>mapToObj(connection -> () -> sendFifty(connection * 50, idByOrder))
            .toList();
    for (var done : clients.invokeAll(connections)) {
      done.get();
    }
    clients.shutdown();

    Map<String, LogEntry> requests =
        rig.requests(1000).stream().collect(Collectors.toMap(Rig::requestId, request -> request));
    assertThat(requests.values().stream().map(LogEntry::getTrace).distinct().count())
        .isEqualTo(1000);
    assertThat(rig.children().size()).isEqualTo(2000);
    for (LogEntry child : rig.children()) {
      String order = Rig.field(child, "orderId").getStringValue();
      LogEntry request = requests.get(idByOrder.get(order));
      assertThat(Rig.requestId(child)).isEqualTo(idByOrder.get(order));
      assertThat(child.getTrace()).isEqualTo(request.getTrace());
      assertThat(request.getHttpRequest().getRequestUrl()).endsWith("/orders/" + order);
      assertThat(child.getTrace().endsWith(traceOf(Integer.parseInt(order))))
          .isEqualTo(Integer.parseInt(order) % 2 == 0);
    }
  }

  @Test
  void outgoingCall_passesTheContextOnAndIsLogged() throws Exception {
    DisposableServer stock =
        HttpServer.create()
            .host("127.0.0.1")
            .handle(
                (in, out) ->
                    out.sendString(
                        Mono.just(
                            Stream.of("traceparent", "tracestate", "x-request-id")
                                .map(in.requestHeaders()::get)
                                .collect(Collectors.joining(" ")))))
            .bindNow();
    try {
      Wire.Response response =
          rig.get(
              "/call/" + stock.port(),
              Rig.TRACEPARENT,
              "tracestate: a=1",
              "tracestate: b=2",
              "X-Request-Id: abc-1");

      assertThat(response.body()).matches("00-" + Rig.TRACE + "-[0-9a-f]{16}-01 a=1,b=2 abc-1");
      assertThat(rig.children())
          .singleElement()
          .satisfies(
              call -> {
                assertThat(Rig.message(call))
                    .isEqualTo(
                        "call GET http://127.0.0.1:" + stock.port() + "/stock?token=REDACTED 200");
                assertThat(Rig.requestId(call)).isEqualTo("abc-1");
              });
    } finally {
      stock.disposeNow();
    }
  }

  @Test
  void outgoingCallThatFails_isLoggedOnce() throws Exception {
    int port;
    try (ServerSocket unused = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = unused.getLocalPort();
    }

    assertThat(rig.get("/call/" + port).status()).isEqualTo(500);

    assertThat(rig.children())
        .extracting(Rig::message)
        .containsOnlyOnce("call GET http://127.0.0.1:" + port + "/stock?token=REDACTED failed");
  }

  private Void sendFifty(int first, Map<String, String> idByOrder) throws IOException {
    try (Wire wire = rig.connect()) {
      for (int order = first; order < first + 50; order++) {
        String header =
            order % 2 == 0
                ? "traceparent: 00-" + traceOf(order) + "-00f067aa0ba902b7-01"
                : "Accept: */*";
        idByOrder.put(
            String.valueOf(order), wire.get("/orders/" + order, header).header("x-request-id"));
      }
    }
    return null;
  }

  private static String traceOf(int order) {
    return "%032x".formatted(order + 1);
  }
}
