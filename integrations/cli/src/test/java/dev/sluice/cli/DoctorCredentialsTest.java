package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.rpc.ErrorInfo;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.TestCertificate;
import io.grpc.Status;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The API behind TLS, and one server on loopback for both metadata and tokens. */
class DoctorCredentialsTest {
  private static final TestCertificate TLS = TestCertificate.create();
  private static final String KEY_LINE = TLS.privateKey().lines().toList().get(3);
  private static final String TOKEN = "secret-token";
  private static final String TOKEN_JSON =
      "{\"access_token\": \"" + TOKEN + "\", \"expires_in\": 3600}";
  private static final String METADATA = "/computeMetadata/v1/";

  private record Answer(int status, String body) {}

  @TempDir Path folder;

  @AutoClose
  private final LoggingEmulator emulator =
      LoggingEmulator.builder().tls(TLS.certificate(), TLS.privateKey()).start();

  private final Map<String, Answer> answers = new ConcurrentHashMap<>();
  private final List<String> queries = new CopyOnWriteArrayList<>();
  private HttpServer google;
  private String key;

  @BeforeEach
  void start() throws IOException {
    google = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 50);
    google.createContext("/", this::answer);
    google.start();
    answers.put("/token", new Answer(200, TOKEN_JSON));
    key =
        new ObjectMapper()
            .writeValueAsString(
                Map.of(
                    "type", "service_account",
                    "project_id", "key-project",
                    "quota_project_id", "key-quota",
                    "private_key_id", "1",
                    "private_key", TLS.privateKey(),
                    "client_email", "logger@example.com",
                    "client_id", "1",
                    "token_uri", "http://" + host() + "/token"));
    Files.writeString(folder.resolve("key.json"), key);
    Files.writeString(folder.resolve("trusted.pem"), TLS.certificate());
  }

  @AfterEach
  void stop() {
    google.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    queries.add(String.valueOf(exchange.getRequestURI().getQuery()));
    Answer answer = answers.getOrDefault(exchange.getRequestURI().getPath(), new Answer(404, "no"));
    try (exchange) {
      exchange.getResponseHeaders().set("Metadata-Flavor", "Google");
      exchange.sendResponseHeaders(answer.status(), 0);
      exchange.getResponseBody().write(answer.body().getBytes(UTF_8));
    }
  }

  private String host() {
    return "127.0.0.1:" + google.getAddress().getPort();
  }

  private Run doctor(String... variables) {
    Run run =
        Run.of(
            Run.with(
                Map.of(
                    "LOG_DESTINATION", "stackdriver",
                    "GCE_METADATA_HOST", host(),
                    "CLOUDSDK_CONFIG", folder.toString(),
                    "GOOGLE_APPLICATION_CREDENTIALS", folder.resolve("key.json").toString()),
                variables),
            "doctor",
            "--endpoint=" + emulator.endpoint(),
            "--trusted-certificates=" + folder.resolve("trusted.pem"));
    assertThat(run.out() + run.err()).doesNotContain(TOKEN, KEY_LINE);
    return run;
  }

  @Test
  void keyFile_isNamedWithItsAccountAndProject() {
    Run run = doctor("GOOGLE_CLOUD_QUOTA_PROJECT=own-quota");

    assertThat(run.out())
        .contains(
            "The service account logger@example.com, from GOOGLE_APPLICATION_CREDENTIALS",
            "the quota of own-quota",
            "key-project, from the credentials",
            emulator.endpoint() + ", over TLS",
            "It works");
    assertThat(emulator.calls().get(0).headers())
        .containsEntry("authorization", "Bearer " + TOKEN)
        .containsEntry("x-goog-user-project", "own-quota");
  }

  @Test
  void attachedAccount_isNamed_andAskedForEachScopeInTurn() {
    Map.of(
            "project/project-id", "found",
            "instance/region", "projects/1/regions/europe-west1",
            "instance/service-accounts/default/email", "run@example.com",
            "instance/service-accounts/default/token", TOKEN_JSON)
        .forEach((path, value) -> answers.put(METADATA + path, new Answer(200, value)));
    emulator.replyToReads(
        Reply.fail(
            Status.PERMISSION_DENIED,
            ErrorInfo.newBuilder().setReason("ACCESS_TOKEN_SCOPE_INSUFFICIENT").build()));

    Run run =
        doctor(
            "GOOGLE_APPLICATION_CREDENTIALS=", "K_SERVICE=s", "K_REVISION=r", "K_CONFIGURATION=c");

    assertThat(run.out())
        .contains(
            "run@example.com, from the metadata server",
            "found, from the metadata server",
            "cloud_run_revision {",
            "location=europe-west1",
            "written, not verified",
            "--service-account=run@example.com --scopes=cloud-platform");
    assertThat(queries)
        .filteredOn(query -> query.startsWith("scopes="))
        .map(query -> query.substring(query.lastIndexOf('/') + 1))
        .containsExactly("logging.write", "logging.read");
  }

  @Test
  void cure_namesTheAccount_andATokenThatComesBackIsHidden() {
    emulator.reply(Reply.fail(Status.PERMISSION_DENIED.withDescription("Not with " + TOKEN)));

    assertThat(doctor().out())
        .contains("Not with [hidden]", "key-project --member=serviceAccount:logger@example.com");
  }

  @Test
  void refusedKey_failsTheCredentials_withoutTheAnswersBody() {
    answers.put(
        "/token", new Answer(400, "{\"error\": \"invalid_grant\", \"x\": \"" + TOKEN + "\"}"));

    Run run = doctor();

    assertThat(run.steps()).endsWith("FAIL credentials");
    assertThat(run.out()).contains("answered 400 (invalid_grant)", "application-default login");
  }

  @Test
  void keyInPlaceOfItsPath_isNotPrinted() {
    String encoded = Base64.getEncoder().encodeToString(key.getBytes(UTF_8));
    for (String pasted : List.of(key, encoded, TLS.privateKey())) {
      Run run = doctor("GOOGLE_APPLICATION_CREDENTIALS=" + pasted);

      assertThat(run.steps()).endsWith("FAIL credentials");
      assertThat(run.out()).contains("holds the text of a key").doesNotContain(encoded);
    }
  }

  @Test
  void untrustedCertificate_failsTheConnection_andAProxysPasswordIsNotPrinted() throws IOException {
    Files.writeString(folder.resolve("trusted.pem"), TestCertificate.create().certificate());

    Run run = doctor("HTTPS_PROXY=http://me:" + TOKEN + "@127.0.0.1:9");

    assertThat(run.steps()).endsWith("FAIL connection");
    assertThat(run.out()).contains(emulator.endpoint(), "keytool", "Java does not read it");
  }

  @Test
  void missingCredentials_endTheProcessWithStatusOne() throws InterruptedException {
    try (ChildJvm child =
        ChildJvm.start(
            Main.class,
            Map.of("CLOUDSDK_CONFIG", folder.toString(), "LOG_DESTINATION", "stackdriver"),
            "doctor",
            "--endpoint=" + emulator.endpoint())) {
      assertThat(child.awaitExit(Duration.ofSeconds(60))).isEqualTo(1);
      assertThat(List.of(child.readLine(), child.readLine(), child.readLine()).get(2))
          .contains("FAIL", "No Google credentials were found");
      assertThat(child.errors()).isEmpty();
    }
  }
}
