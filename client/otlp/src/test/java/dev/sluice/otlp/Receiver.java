package dev.sluice.otlp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.util.Durations;
import com.google.rpc.RetryInfo;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.testing.TestCertificate;
import io.grpc.InsecureServerCredentials;
import io.grpc.Metadata;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.StreamObserver;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceResponse;
import io.opentelemetry.proto.collector.logs.v1.LogsServiceGrpc;
import io.opentelemetry.proto.logs.v1.LogRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/** A strict receiver on loopback. It stores what it takes, and can be told to misbehave. */
final class Receiver implements AutoCloseable {
  enum Protocol {
    HTTP,
    GRPC
  }

  /** What to do with one request. */
  sealed interface Answer {}

  record Accept(long rejected, String message) implements Answer {}

  /** Each protocol uses its own code. Without a wait, it names none. */
  record Refuse(int http, Status.Code grpc, String message, @Nullable Duration retryAfter)
      implements Answer {}

  /** Reads the request, and never answers. */
  record Hang() implements Answer {}

  static final Answer ACCEPT = new Accept(0, "");

  static {
    // Else each answer with a body waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** The answers to the next requests. After them comes {@link #usually}. */
  final Queue<Answer> script = new ConcurrentLinkedQueue<>();

  volatile Answer usually = ACCEPT;

  final List<ExportLogsServiceRequest> stored = new CopyOnWriteArrayList<>();

  /** When each request that could be read came, whatever its answer. */
  final List<Long> arrivals = new CopyOnWriteArrayList<>();

  /** Those of the latest request, with the pseudo-header {@code :path} for HTTP. */
  final Map<String, String> headers = new ConcurrentHashMap<>();

  final AtomicInteger refusedForSize = new AtomicInteger();

  private final List<String> violations = new CopyOnWriteArrayList<>();
  private final Protocol protocol;
  private final @Nullable TestCertificate tls;
  private final int mostBytes;
  private int port;
  private @Nullable Runnable stop;

  Receiver(Protocol protocol) {
    this(protocol, null, 4 << 20);
  }

  /** With a certificate it speaks TLS, and wants the client to present the same one. */
  Receiver(Protocol protocol, @Nullable TestCertificate tls, int mostBytes) {
    this.protocol = protocol;
    this.tls = tls;
    this.mostBytes = mostBytes;
    start();
  }

  /** Listens, after a stop on the same port as before. */
  void start() {
    InetSocketAddress address = new InetSocketAddress("127.0.0.1", port);
    try {
      if (protocol == Protocol.HTTP) {
        startHttp(address);
      } else {
        startGrpc(address);
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Drops its connections, with their open calls. */
  void stop() {
    if (stop != null) {
      stop.run();
      stop = null;
    }
  }

  String url() {
    return (tls == null ? "http" : "https") + "://127.0.0.1:" + port;
  }

  Otlp.Builder destination() {
    return Otlp.builder()
        .endpoint(url())
        .grpc(protocol == Protocol.GRPC)
        .callTimeout(Duration.ofMinutes(1));
  }

  LogClient.Builder client() {
    return client(destination());
  }

  static LogClient.Builder client(Otlp.Builder destination) {
    return LogClient.builder("orders")
        .environment(Map.of())
        .level(Severity.TRACE)
        .flushOnExit(false)
        .destination(destination.build());
  }

  List<LogRecord> records() {
    return stored.stream()
        .flatMap(request -> request.getResourceLogsList().stream())
        .flatMap(resource -> resource.getScopeLogsList().stream())
        .flatMap(scope -> scope.getLogRecordsList().stream())
        .toList();
  }

  List<String> bodies() {
    return records().stream().map(record -> record.getBody().getStringValue()).toList();
  }

  @Override
  public void close() {
    stop();
    assertThat(violations).as("requests that break the protocol").isEmpty();
  }

  private Answer take(ExportLogsServiceRequest request, int length) {
    Answer answer;
    try {
      RequestRules.check(request);
      assertThat(length).as("length").isEqualTo(request.getSerializedSize());
      answer = requireNonNullElse(script.poll(), usually);
    } catch (AssertionError violation) {
      violations.add(violation.getMessage());
      answer = new Refuse(400, Status.Code.INVALID_ARGUMENT, violation.getMessage(), null);
    }
    if (answer instanceof Accept) {
      stored.add(request);
    }
    arrivals.add(System.nanoTime());
    return answer;
  }

  private void startHttp(InetSocketAddress address) throws IOException {
    HttpServer server = tls == null ? HttpServer.create(address, 0) : https(address, tls);
    server.createContext("/", this::handle);
    server.start();
    port = server.getAddress().getPort();
    stop = () -> server.stop(0);
  }

  private static HttpServer https(InetSocketAddress address, TestCertificate tls)
      throws IOException {
    HttpsServer server = HttpsServer.create(address, 0);
    server.setHttpsConfigurator(
        new HttpsConfigurator(tls.sslContext()) {
          @Override
          public void configure(HttpsParameters connection) {
            SSLParameters parameters = getSSLContext().getDefaultSSLParameters();
            parameters.setNeedClientAuth(true);
            connection.setSSLParameters(parameters);
          }
        });
    return server;
  }

  private void handle(HttpExchange exchange) throws IOException {
    headers.clear();
    exchange
        .getRequestHeaders()
        .forEach(
            (name, values) -> headers.put(name.toLowerCase(Locale.ROOT), String.join(",", values)));
    headers.put(":path", exchange.getRequestURI().toString());
    if (!exchange.getRequestMethod().equals("POST")
        || !"application/x-protobuf".equals(headers.get("content-type"))) {
      violations.add(exchange.getRequestMethod() + " " + headers);
    }
    InputStream in = exchange.getRequestBody();
    byte[] body =
        ("gzip".equals(headers.get("content-encoding")) ? new GZIPInputStream(in) : in)
            .readNBytes(mostBytes + 1);
    if (body.length > mostBytes) {
      refusedForSize.incrementAndGet();
      respond(exchange, 413, new byte[0]); // Without reading the rest.
      return;
    }
    Answer answer;
    try {
      answer = take(ExportLogsServiceRequest.parseFrom(body), body.length);
    } catch (InvalidProtocolBufferException malformed) {
      violations.add(malformed.toString());
      answer = new Refuse(400, Status.Code.INVALID_ARGUMENT, "malformed", null);
    }
    if (answer instanceof Accept accept) {
      respond(exchange, 200, responseOf(accept).toByteArray());
    } else if (answer instanceof Refuse refuse) {
      if (refuse.retryAfter != null) {
        exchange.getResponseHeaders().add("Retry-After", "" + refuse.retryAfter.toSeconds());
      }
      respond(exchange, refuse.http, statusOf(refuse).toByteArray());
    }
  }

  private static void respond(HttpExchange exchange, int status, byte[] body) throws IOException {
    exchange.getResponseHeaders().add("Content-Type", "application/x-protobuf");
    exchange.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }

  private void startGrpc(InetSocketAddress address) throws IOException {
    Server server =
        NettyServerBuilder.forAddress(address, security())
            .maxInboundMessageSize(mostBytes)
            .addService(new Service())
            .intercept(new HeaderReader())
            .build()
            .start();
    port = server.getPort();
    stop =
        () -> await().pollInterval(Duration.ofMillis(5)).until(server.shutdownNow()::isTerminated);
  }

  private ServerCredentials security() throws IOException {
    return tls == null
        ? InsecureServerCredentials.create()
        : TlsServerCredentials.newBuilder()
            .keyManager(stream(tls.certificate()), stream(tls.privateKey()))
            .trustManager(stream(tls.certificate()))
            .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
            .build();
  }

  private static InputStream stream(String pem) {
    return new ByteArrayInputStream(pem.getBytes(UTF_8));
  }

  private static ExportLogsServiceResponse responseOf(Accept accept) {
    ExportLogsServiceResponse.Builder response = ExportLogsServiceResponse.newBuilder();
    if (!accept.equals(ACCEPT)) {
      response
          .getPartialSuccessBuilder()
          .setRejectedLogRecords(accept.rejected)
          .setErrorMessage(accept.message);
    }
    return response.build();
  }

  private static com.google.rpc.Status statusOf(Refuse refuse) {
    var status =
        com.google.rpc.Status.newBuilder().setCode(refuse.grpc.value()).setMessage(refuse.message);
    if (refuse.retryAfter != null) {
      var delay = Durations.fromMillis(refuse.retryAfter.toMillis());
      status.addDetails(Any.pack(RetryInfo.newBuilder().setRetryDelay(delay).build()));
    }
    return status.build();
  }

  private final class Service extends LogsServiceGrpc.LogsServiceImplBase {
    @Override
    public void export(
        ExportLogsServiceRequest request, StreamObserver<ExportLogsServiceResponse> response) {
      Answer answer = take(request, request.getSerializedSize());
      if (answer instanceof Accept accept) {
        response.onNext(responseOf(accept));
        response.onCompleted();
      } else if (answer instanceof Refuse refuse) {
        response.onError(StatusProto.toStatusException(statusOf(refuse)));
      }
    }
  }

  private final class HeaderReader implements ServerInterceptor {
    @Override
    public <Q, A> ServerCall.Listener<Q> interceptCall(
        ServerCall<Q, A> call, Metadata given, ServerCallHandler<Q, A> next) {
      headers.clear();
      for (String name : given.keys()) {
        if (!name.endsWith("-bin")) {
          headers.put(name, given.get(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER)));
        }
      }
      return next.startCall(call, given);
    }
  }
}
