package dev.sluice.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** A metadata server and a token service on loopback, and the files that point to them. */
final class GoogleStub implements AutoCloseable {
  static final String TOKEN_PATH = "instance/service-accounts/default/token";

  record Failure(int status, String body) {}

  final Path folder;
  final Map<String, String> metadata = new ConcurrentHashMap<>();

  /** Each as its method and path. */
  final List<String> metadataRequests = new CopyOnWriteArrayList<>();

  /** These paths are answered once their future completes. */
  final Map<String, CompletableFuture<Void>> slow = new ConcurrentHashMap<>();

  /** The body of each request to the token service. */
  final List<String> tokenRequests = new CopyOnWriteArrayList<>();

  /** The answers to the next requests for a token, to either server. */
  final Queue<Failure> tokenFailures = new ConcurrentLinkedQueue<>();

  /** The statuses with which the next requests for metadata are refused. */
  final Queue<Integer> refusals = new ConcurrentLinkedQueue<>();

  volatile boolean silent;

  /** Whether the metadata server hangs up on each request, as one does that is still starting. */
  volatile boolean starting;

  private final HttpServer server;
  private final HttpsServer tlsServer;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  GoogleStub() {
    InetSocketAddress loopback = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    try {
      folder = Files.createTempDirectory("google-stub");
      server = HttpServer.create(loopback, 50);
      tlsServer = HttpsServer.create(loopback, 50);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.createContext("/", this::answerMetadata);
    tlsServer.createContext("/iam", exchange -> send(exchange, 403, "{}"));
    tlsServer.setHttpsConfigurator(new HttpsConfigurator(Cloud.TLS.sslContext()));
    for (HttpServer each : List.of(server, tlsServer)) {
      each.createContext("/token", this::answerToken);
      each.setExecutor(threads);
      each.start();
    }
  }

  String host() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  String tlsHost() {
    return "127.0.0.1:" + tlsServer.getAddress().getPort();
  }

  /** Writes the key of a service account in the project {@code key-project}. */
  Path writeKey(Map<String, String> changes) throws IOException {
    Map<String, String> key =
        new HashMap<>(
            Cloud.pairs(
                "type=service_account project_id=key-project quota_project_id=key-quota private_key_id=1 client_email=logger@example.com client_id=1"));
    key.put("private_key", Cloud.TLS.privateKey());
    key.put("token_uri", "http://" + host() + "/token");
    key.putAll(changes);
    return write("key.json", key);
  }

  /** Writes a file for workload identity federation, whose token service must speak TLS. */
  Path writeFederation() throws IOException {
    return write("federation.json", federation());
  }

  /** The same with an impersonation, which is always denied. */
  Path writeImpersonation() throws IOException {
    Map<String, Object> file = new HashMap<>(federation());
    file.put(
        "service_account_impersonation_url",
        "https://" + tlsHost() + "/iam/logger@example.com:generateAccessToken");
    return write("federation.json", file);
  }

  private Map<String, Object> federation() throws IOException {
    return Map.of(
        "type", "external_account",
        "token_url", "https://" + tlsHost() + "/token",
        "audience",
            "//iam.example.com/projects/1/locations/global/workloadIdentityPools/p/providers/q",
        "subject_token_type", "urn:ietf:params:oauth:token-type:jwt",
        "credential_source", Map.of("file", write("subject", "made-up").toString()));
  }

  /** Returns the claims of a service account's first request, as JSON. */
  String claims() {
    return new String(Base64.getUrlDecoder().decode(tokenRequests.get(0).split("\\.")[1]), UTF_8);
  }

  static String tokenJson(String token) {
    return """
        {"access_token": "%s", "expires_in": 3600, "token_type": "Bearer",
         "issued_token_type": "urn:ietf:params:oauth:token-type:access_token"}"""
        .formatted(token);
  }

  @Override
  public void close() throws IOException {
    slow.values().forEach(answer -> answer.complete(null));
    server.stop(0);
    tlsServer.stop(0);
    threads.shutdown();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
    }
    Files.delete(folder);
  }

  private Path write(String name, Object json) throws IOException {
    return Files.write(folder.resolve(name), new ObjectMapper().writeValueAsBytes(json));
  }

  private void answerMetadata(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().replace("/computeMetadata/v1/", "");
    metadataRequests.add(exchange.getRequestMethod() + " " + path);
    slow.getOrDefault(path, CompletableFuture.completedFuture(null)).join();
    String value =
        "Google".equals(exchange.getRequestHeaders().getFirst("Metadata-Flavor"))
            ? metadata.get(path)
            : null;
    exchange.getResponseHeaders().set("Metadata-Flavor", "Google");
    Integer refusal = refusals.poll();
    if (refusal != null) {
      send(exchange, refusal, "not yet");
    } else if (starting) {
      exchange.close();
    } else if (!silent && !(path.equals(TOKEN_PATH) && fails(exchange))) {
      send(exchange, value == null ? 404 : 200, String.valueOf(value));
    }
  }

  private void answerToken(HttpExchange exchange) throws IOException {
    tokenRequests.add(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    slow.getOrDefault("token", CompletableFuture.completedFuture(null)).join();
    exchange.getResponseHeaders().set("Content-Type", "application/json");
    if (!fails(exchange)) {
      send(exchange, 200, tokenJson("token-" + tokenRequests.size()));
    }
  }

  private boolean fails(HttpExchange exchange) throws IOException {
    Failure failure = tokenFailures.poll();
    if (failure != null) {
      send(exchange, failure.status(), failure.body());
    }
    return failure != null;
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
