package dev.sluice.contract;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.Enhancer;
import dev.sluice.LogClient;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.http.RequestLogging;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.netty.http.HttpProtocol;

/** A service that logs to the emulator. All of it stops after the test. */
final class Rig implements AfterEachCallback {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";
  static final String TRACEPARENT = "traceparent: 00-" + TRACE + "-00f067aa0ba902b7-01";

  final LoggingEmulator emulator = LoggingEmulator.start();
  final Map<String, String> environment = new HashMap<>(emulator.environment());
  final CompletableFuture<Void> arrived = new CompletableFuture<>();
  final CompletableFuture<Void> gate = new CompletableFuture<>();
  Enhancer enhancer;
  UnaryOperator<LogClient.Builder> clientSettings = builder -> builder;
  LogClient client;
  private Stack.Running service;

  static Value field(LogEntry entry, String key) {
    return entry.getJsonPayload().getFieldsOrDefault(key, Value.getDefaultInstance());
  }

  static String message(LogEntry entry) {
    return field(entry, "message").getStringValue();
  }

  static String requestId(LogEntry entry) {
    return entry.getLabelsOrDefault("request_id", "");
  }

  void start(Stack stack) {
    start(stack.start, settings -> settings);
  }

  void start(
      Function<Stack.Parts, Stack.Running> stack, UnaryOperator<RequestLogging.Builder> settings) {
    LogClient.Builder builder =
        LogClient.builder("orders")
            .environment(environment)
            .flushInterval(Duration.ofMillis(5))
            .flushOnExit(false);
    builder = clientSettings.apply(builder);
    client = (enhancer == null ? builder : builder.enhancer(enhancer)).build();
    service =
        stack.apply(
            new Stack.Parts(
                client,
                settings.apply(RequestLogging.builder(client).skipPaths("/settle")).build(),
                client.logger("shop"),
                arrived,
                gate));
  }

  int port() {
    return service.port();
  }

  reactor.netty.http.client.HttpClient http2() {
    var http2 =
        reactor.netty.http.client.HttpClient.create()
            .resolver(io.netty.resolver.DefaultAddressResolverGroup.INSTANCE)
            .protocol(HttpProtocol.H2C)
            .host("127.0.0.1")
            .port(port());
    http2.warmup().block();
    return http2;
  }

  Wire connect() throws IOException {
    return new Wire(port());
  }

  Wire.Response get(String target, String... headers) throws IOException {
    try (Wire wire = connect()) {
      return wire.get(target, headers);
    }
  }

  /** Waits for that many request entries, and checks that there are no more. */
  List<LogEntry> requests(int count) {
    emulator.awaitEntries(Rig::isRequest, count, PATIENCE);
    client.flush().block(PATIENCE);
    List<LogEntry> requests = emulator.entries(Rig::isRequest);
    assertThat(requests.size()).as("request entries").isEqualTo(count);
    return requests;
  }

  LogEntry request() {
    return requests(1).get(0);
  }

  List<LogEntry> children() {
    client.flush().block(PATIENCE);
    return emulator.entries(entry -> !isRequest(entry));
  }

  /** Returns once the one event loop has finished what it was doing. */
  void settle() throws IOException {
    if (!service.hasEventLoop()) {
      return;
    }
    try (Wire wire = connect()) {
      wire.send("GET /settle HTTP/1.1\r\nContent-Length: x\r\n\r\n").readThrough("\r\n");
    }
  }

  private static boolean isRequest(LogEntry entry) {
    return entry.getLogName().endsWith("_requests");
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (service != null) {
      service.stop().run();
    }
    if (client != null) {
      client.shutdown(Duration.ZERO).block();
    }
    emulator.close();
  }
}
