package dev.sluice.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A metadata server and a token endpoint on loopback. */
final class GoogleStub implements AfterEachCallback {
  final Map<String, String> metadata = new ConcurrentHashMap<>();
  final List<String> metadataRequests = new CopyOnWriteArrayList<>();

  /** The claims of each signed token request, as JSON. */
  final List<String> tokenClaims = new CopyOnWriteArrayList<>();

  volatile boolean silent;
  volatile int tokenStatus = 200;

  private final HttpServer server;

  GoogleStub() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 50);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.createContext("/", this::answerMetadata);
    server.createContext("/token", this::answerToken);
    server.start();
  }

  String host() {
    return "127.0.0.1:" + server.getAddress().getPort();
  }

  /** Writes the key of a service account in the project {@code key-project}. */
  Path writeKey(Path folder, String privateKey) throws IOException {
    return Files.writeString(
        folder.resolve("key.json"),
        new ObjectMapper()
            .writeValueAsString(
                Map.of(
                    "type",
                    "service_account",
                    "project_id",
                    "key-project",
                    "quota_project_id",
                    "key-quota",
                    "private_key_id",
                    "1",
                    "private_key",
                    privateKey,
                    "client_email",
                    "logger@example.com",
                    "client_id",
                    "1",
                    "token_uri",
                    "http://" + host() + "/token")));
  }

  @Override
  public void afterEach(ExtensionContext context) {
    server.stop(0);
  }

  private void answerMetadata(HttpExchange exchange) throws IOException {
    String path = exchange.getRequestURI().getPath().replace("/computeMetadata/v1/", "");
    metadataRequests.add(path);
    String value =
        "Google".equals(exchange.getRequestHeaders().getFirst("Metadata-Flavor"))
            ? metadata.get(path)
            : null;
    if (!silent) {
      exchange.getResponseHeaders().set("Metadata-Flavor", "Google");
      send(exchange, value == null ? 404 : 200, String.valueOf(value));
    }
  }

  private void answerToken(HttpExchange exchange) throws IOException {
    String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
    tokenClaims.add(new String(Base64.getUrlDecoder().decode(form.split("\\.")[1]), UTF_8));
    send(
        exchange,
        tokenStatus,
        tokenStatus == 200 ? tokenJson("from-key") : "{\"error\": \"invalid_grant\"}");
  }

  static String tokenJson(String token) {
    return "{\"access_token\": \""
        + token
        + "\", \"expires_in\": 3600, \"token_type\": \"Bearer\"}";
  }

  private static void send(HttpExchange exchange, int status, String body) throws IOException {
    try (exchange) {
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.getBytes(UTF_8));
    }
  }
}
