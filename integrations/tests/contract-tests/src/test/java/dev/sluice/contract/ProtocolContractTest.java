package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.emulator.Reply;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.NoBlocking;
import io.netty.channel.Channel;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The entry tells what went over the wire, also where no handler had a say. */
@ParameterizedClass
@EnumSource
@ExtendWith(NoBlocking.class)
class ProtocolContractTest {
  @RegisterExtension final Rig rig = new Rig();
  private final Stack stack;

  ProtocolContractTest(Stack stack) {
    this.stack = stack;
  }

  @Test
  void grpcStatus_setsTheSeverity_andTrailersAbortNothing() {
    rig.start(stack);

    var http2 = rig.http2();
    Flux.just(0, 5, 14)
        .concatMap(code -> http2.get().uri("/grpc/" + code).responseContent().then())
        .blockLast(Rig.PATIENCE);

    assertThat(rig.requests(3))
        .extracting(
            entry ->
                entry.getSeverity()
                    + " "
                    + Rig.message(entry)
                    + " "
                    + (int) Rig.field(entry, "grpcStatus").getNumberValue())
        .containsExactlyInAnyOrder(
            "INFO GET /grpc/0 200 0",
            "WARNING GET /grpc/5 200 NOT_FOUND 5",
            "ERROR GET /grpc/14 200 UNAVAILABLE 14");
  }

  @Test
  void refusedRequests_eachGetOneEntry() throws IOException {
    rig.start(stack);
    List<Integer> answered = new ArrayList<>();

    for (String request :
        List.of(
            Wire.request("GET /orders/1?token=hush", "Cookie: " + "hush".repeat(5000)),
            Wire.request("GET /" + "p".repeat(9000)),
            Wire.request("GET /orders/\u001b[2J", "Content-Length: x"),
            "GET /orders/1 HTTP/1.1\r\nHost: a b\r\n\r\n",
            Wire.request("GET /50%zz"),
            "nonsense\r\n\r\n")) {
      try (Wire wire = rig.connect()) {
        answered.add(Integer.valueOf(wire.send(request).readThrough("\r\n").substring(9, 12)));
        rig.requests(answered.size());
      }
    }

    assertThat(rig.requests(answered.size()))
        .extracting(entry -> entry.getHttpRequest().getStatus())
        .isEqualTo(answered);
    assertThat(answered.subList(0, 3)).allMatch(status -> status >= 400);
    assertThat(rig.requests(answered.size()))
        .allMatch(entry -> entry.getHttpRequest().getRemoteIp().equals("127.0.0.1"));
    assertThat(rig.emulator.entries().toString())
        .doesNotContain("hush", "bad-request", "badMessage");
  }

  @Test
  void responseSize_isThatAfterCompression() throws IOException {
    assumeFalse(stack.isServlet(), "A container compresses after the filter has finished");
    rig.start(stack);

    Wire.Response response = rig.get("/large", "Accept-Encoding: gzip");

    assertThat(rig.request().getHttpRequest().getResponseSize())
        .isBetween(
            response.head().length() + 50L,
            (long) response.head().length() + response.body().length());
  }

  @Test
  void awaitDelivery_holdsAnHttp2Response() {
    assumeFalse(stack == Stack.VERTX, "It would hold the other streams too");
    rig.emulator.reply(Reply.hang());
    rig.start(stack.start, settings -> settings.awaitDelivery(Duration.ofMinutes(10)));

    var body =
        rig.http2().get().uri("/orders/7").responseContent().aggregate().asString().toFuture();
    await().until(() -> rig.client.stats().pending() == 3);
    await().during(Duration.ofMillis(100)).until(() -> !body.isDone());
    rig.emulator.reply(Reply.normally());

    assertThat(body.join()).isEqualTo("order 7");
    assertThat(rig.emulator.entries()).hasSize(3);
  }

  @Test
  void awaitDelivery_delaysNoOtherStream() {
    rig.emulator.reply(Reply.hang());
    rig.start(stack.start, settings -> settings.awaitDelivery(Duration.ofMinutes(10)));
    var http2 = rig.http2();
    var waiting = http2.get().uri("/orders/7").responseContent().subscribe();
    await().until(() -> rig.client.stats().pending() == 3);

    byte[] first =
        http2.get().uri("/stream").responseContent().asByteArray().blockFirst(Rig.PATIENCE);

    assertThat(first).isNotEmpty();
    rig.emulator.reply(Reply.normally());
    rig.gate.complete(null);
    waiting.dispose();
  }

  @Test
  void awaitDelivery_saysOnceWhereItCannotWait() {
    assumeTrue(stack == Stack.VERTX);
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      rig.start(stack.start, settings -> settings.awaitDelivery(Duration.ofMinutes(10)));

      var order = rig.http2().get().uri("/orders/7").responseContent().aggregate().asString();
      Mono.when(order, order).block(Rig.PATIENCE);
      rig.requests(2);
      rig.client.close();

      assertThat(errors.lines()).filteredOn(line -> line.contains("awaitDelivery")).hasSize(1);
    }
  }

  @Test
  void http2Connection_outlastsItsRequests() {
    assumeTrue(stack == Stack.VERTX, "Only there does Sluice read the frames");
    rig.start(stack);
    var order =
        rig.http2()
            .get()
            .uri("/orders/7")
            .responseConnection(
                (response, connection) ->
                    connection.inbound().receive().then(Mono.just(connection.channel().parent())));

    List<Channel> connections = order.repeat(19).collectList().block(Rig.PATIENCE);

    assertThat(connections).hasSize(20).allMatch(Channel::isOpen);
  }

  @Test
  void declaredLength_mayBeOver4GiB() throws IOException {
    rig.start(stack);

    try (Wire wire = rig.connect()) {
      wire.send(Wire.request("GET /orders/7", "Content-Length: 5000000000")).readThrough("\r\n");
    }

    assertThat(rig.request().getHttpRequest().getRequestSize())
        .isBetween(5_000_000_000L, 5_000_001_000L);
  }

  @Test
  void idleConnection_keepsNoRequestAlive() throws IOException {
    List<WeakReference<Object>> logs = new CopyOnWriteArrayList<>();
    rig.enhancer =
        entry -> {
          RequestLog log = RequestLog.of(entry.context());
          return log == null || logs.add(new WeakReference<>(log));
        };
    rig.start(stack);

    try (Wire wire = rig.connect()) {
      wire.get("/orders/7");
      rig.request();

      assertThat(logs).isNotEmpty();
      await()
          .until(
              () -> {
                System.gc();
                return logs.stream().allMatch(log -> log.refersTo(null));
              });
      assertThat(wire.get("/orders/8").status()).isEqualTo(200);
    }
  }

  @Test
  void clientsAddress_isFoundWithAPort() throws IOException {
    rig.start(stack.start, settings -> settings.trustedProxyHops(1));

    assertThat(
            addressesFor(
                "X-Forwarded-For: ",
                "203.0.113.9:4711",
                "[2001:db8::1]:443",
                "2001:db8::1",
                "cafe"))
        .containsExactly("203.0.113.9", "2001:db8::1", "2001:db8::1", "127.0.0.1");
  }

  @Test
  void clientsAddress_isFoundInForwarded_forThoseWhoChooseIt() throws IOException {
    rig.start(stack.start, settings -> settings.trustedProxyHops(1).forwardedHeader(true));

    assertThat(
            addressesFor(
                "Forwarded: ",
                "for=\"192.0.2.66, proto=https;For=\"[2001:db8::1]:443\"",
                "for=203.0.113.9;by=proxy",
                "for=unknown"))
        .containsExactly("2001:db8::1", "203.0.113.9", "127.0.0.1");
    assertThat(rig.requests(3).get(0).getHttpRequest().getRequestUrl()).startsWith("https:");
  }

  private List<String> addressesFor(String header, String... values) throws IOException {
    for (int i = 0; i < values.length; i++) {
      rig.get("/log/INFO/200", header + values[i]);
      rig.requests(i + 1);
    }
    return rig.requests(values.length).stream()
        .map(entry -> entry.getHttpRequest().getRemoteIp())
        .toList();
  }
}
