package dev.sluice.conformance;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.TestCertificate;
import io.grpc.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConformanceTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration PAUSE = Duration.ofMillis(50);

  @AutoClose private final LoggingEmulator emulator = LoggingEmulator.start();
  private final List<String> lines = new ArrayList<>();

  private int run() {
    return Main.run(
        new Target("demo", emulator.environment(), null, null, PATIENCE, PAUSE), lines::add);
  }

  @Test
  void everyAssumptionHolds_overTlsAndWithTokens_withinTheQuotas(@TempDir Path noLogin)
      throws IOException {
    TestCertificate tls = TestCertificate.create();
    HttpServer metadata = metadataServer();
    try (LoggingEmulator secure =
        LoggingEmulator.builder()
            .tls(tls.certificate(), tls.privateKey())
            .readQuotas(45, 60_000, Duration.ofHours(1))
            .start()) {
      Map<String, String> variables =
          Map.of(
              "GCE_METADATA_HOST",
              "127.0.0.1:" + metadata.getAddress().getPort(),
              "CLOUDSDK_CONFIG",
              noLogin.toString(),
              "LOG_LEVEL",
              "ERROR",
              "LOG_PARENT",
              "folders/42");

      int status =
          Main.run(
              new Target("mine", variables, secure.endpoint(), tls.certificate(), PATIENCE, PAUSE),
              lines::add);

      assertThat(status).as(String.join("\n", lines)).isZero();
      assertThat(lines).filteredOn(line -> line.startsWith("held")).hasSizeGreaterThan(40);
      assertThat(secure.entries())
          .hasSizeBetween(300, 400)
          .allMatch(
              entry -> entry.getLogName().startsWith("projects/mine/logs/sluice-conformance-"));
      assertThat(secure.calls())
          .allMatch(call -> "Bearer logging.write".equals(call.headers().get("authorization")));
      assertThat(secure.reads())
          .allMatch(call -> "Bearer logging.read".equals(call.headers().get("authorization")));
    } finally {
      metadata.stop(0);
    }
  }

  /** Each token is the name of its scope. */
  private static HttpServer metadataServer() throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 50);
    server.createContext(
        "/",
        exchange -> {
          String asked = exchange.getRequestURI().toString();
          String token =
              "{\"access_token\": \"%s\", \"expires_in\": 3600}"
                  .formatted(asked.substring(asked.lastIndexOf('/') + 1));
          try (exchange) {
            exchange.getResponseHeaders().set("Metadata-Flavor", "Google");
            exchange.sendResponseHeaders(200, 0);
            exchange
                .getResponseBody()
                .write((asked.contains("token") ? token : "x").getBytes(UTF_8));
          }
        });
    server.start();
    return server;
  }

  @Test
  void serviceThatBehavesOtherwise_breaksThoseAssumptions_andOnlyThose() {
    emulator.refuse(
        entry -> Set.of("audit", "good-2").contains(entry.getInsertId()),
        Status.PERMISSION_DENIED.withDescription("No\u001b[2J"));

    assertThat(run()).isEqualTo(1);

    assertThat(lines)
        .filteredOn(line -> line.startsWith("BROKEN"))
        .satisfiesExactly(
            line -> assertThat(line).contains("names the bad entry"),
            line -> assertThat(line).contains("AuditLog"));
    assertThat(String.join("\n", lines))
        .contains("is [1, 2], not [1]", "PERMISSION_DENIED: No\\u001b[2J")
        .endsWith(" held, 2 broken");
  }

  @Test
  void accountThatMayNotRead_checksNothing_andWritesOneEntry() {
    emulator.replyToReads(Reply.fail(Status.PERMISSION_DENIED));

    assertThat(run()).isEqualTo(2);
    assertThat(String.join("\n", lines))
        .contains("Nothing was checked", "roles/logging.viewer")
        .doesNotContain("BROKEN");
    assertThat(emulator.entries()).hasSize(1);
  }

  @Test
  void withoutANamedProject_nothingIsSent_thoughTheEnvironmentHasOne() throws InterruptedException {
    try (ChildJvm child = ChildJvm.start(Main.class, emulator.environment(), "--project=")) {
      assertThat(child.awaitExit(PATIENCE)).isEqualTo(2);
      assertThat(child.errors().toString()).contains("-Dlive.project=");
    }
    assertThat(emulator.calls()).isEmpty();
  }
}
