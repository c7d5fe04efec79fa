package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.rpc.ErrorInfo;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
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
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The API behind TLS, and one server on loopback for both metadata and tokens. */
class DoctorCredentialsTest {
  private static final TestCertificate TLS = TestCertificate.create();
  private static final String KEY_LINE = TLS.privateKey().lines().toList().get(3);
  private static final String TOKEN = "secret-token";
  private static final String TOKEN_JSON =
      "{\"access_token\": \"" + TOKEN + "\", \"expires_in\": 3600}";
  private static final String METADATA = "/computeMetadata/v1/";
  private static final String POOL =
      "principal://iam.googleapis.com/projects/42/locations/global/workloadIdentityPools/found.svc.id.goog";
  private static final String PROVIDER =
      "projects/42/locations/global/workloadIdentityPools/ci/providers/git";
  private static final String IMPERSONATE =
      "/v1/projects/-/serviceAccounts/logger@example.com:generateAccessToken";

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
            "needs no change")
        .doesNotContain("gcloud");
    assertThat(run.status()).isZero();
    assertThat(queries)
        .filteredOn(query -> query.startsWith("scopes="))
        .map(query -> query.substring(query.lastIndexOf('/') + 1))
        .containsExactly("logging.write", "logging.read");
  }

  private void attach(String email) {
    Map.of(
            "project/project-id", "found",
            "project/numeric-project-id", "42",
            "instance/attributes/cluster-name", "cluster",
            "instance/service-accounts/default/email", email,
            "instance/service-accounts/default/token", TOKEN_JSON)
        .forEach((path, value) -> answers.put(METADATA + path, new Answer(200, value)));
  }

  @Test
  void scopesThatDoNotAllowWriting_areWidened() {
    attach("vm@example.com");
    emulator.reply(
        Reply.fail(
            Status.PERMISSION_DENIED,
            ErrorInfo.newBuilder().setReason("ACCESS_TOKEN_SCOPE_INSUFFICIENT").build()));

    assertThat(doctor("GOOGLE_APPLICATION_CREDENTIALS=").out())
        .contains("--service-account=vm@example.com --scopes=cloud-platform");
  }

  @ParameterizedTest
  @CsvSource({
    "found.svc.id.goog, " + POOL + "/subject/ns/[\\w-]+/sa/KUBERNETES_SERVICE_ACCOUNT",
    POOL + "/subject/ns/shop/sa/orders, " + POOL + "/subject/ns/shop/sa/orders"
  })
  void podWithoutAServiceAccount_isGrantedTheRoleAsAPrincipal(String email, String member) {
    attach(email);
    emulator.reply(Reply.fail(Status.PERMISSION_DENIED));

    assertThat(doctor("GOOGLE_APPLICATION_CREDENTIALS=", "NAMESPACE_NAME=shop").out())
        .containsPattern("found --member=" + member + " --role=roles/logging.logWriter")
        .doesNotContain("service account found.svc");
  }

  /** Both of federation's services must speak TLS. */
  private Run doctorWithFederation() throws IOException {
    HttpsServer tokens = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 50);
    tokens.setHttpsConfigurator(new HttpsConfigurator(TLS.sslContext()));
    tokens.createContext("/", this::answer);
    String url = "https://127.0.0.1:" + tokens.getAddress().getPort();
    new ObjectMapper()
        .writeValue(
            folder.resolve("key.json").toFile(),
            Map.of(
                "type",
                "external_account",
                "audience",
                "//iam.googleapis.com/" + PROVIDER,
                "subject_token_type",
                "urn:ietf:params:oauth:token-type:jwt",
                "token_url",
                url + "/token",
                "service_account_impersonation_url",
                url + IMPERSONATE,
                "credential_source",
                Map.of("file", folder.resolve("subject").toString())));
    SSLSocketFactory usual = HttpsURLConnection.getDefaultSSLSocketFactory();
    HttpsURLConnection.setDefaultSSLSocketFactory(TLS.sslContext().getSocketFactory());
    tokens.start();
    try {
      Run run = doctor();
      assertThat(run.steps()).endsWith("FAIL credentials");
      assertThat(run.out()).doesNotContain("application-default login", "proxy");
      return run;
    } finally {
      tokens.stop(0);
      HttpsURLConnection.setDefaultSSLSocketFactory(usual);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          403 | IAM_PERMISSION_DENIED | may not impersonate logger@example.com | logger@example.com --member=principal://iam.googleapis.com/projects/42/locations/global/workloadIdentityPools/ci/subject/SUBJECT --role=roles/iam.workloadIdentityUser
          403 | SERVICE_DISABLED      | is disabled                            | enable iamcredentials.googleapis.com --project=77
          404 | NOT_FOUND             | does not know logger@example.com       | service-accounts describe logger@example.com
          """)
  void refusedImpersonation_isToldFromARefusedFederation(
      int status, String reason, String cause, String cure) throws IOException {
    Files.writeString(folder.resolve("subject"), "made-up");
    answers.put(
        "/token",
        new Answer(
            200,
            TOKEN_JSON.replace("}", ", \"issued_token_type\": \"a\", \"token_type\": \"b\"}")));
    answers.put(
        IMPERSONATE,
        new Answer(
            status,
            """
            {"error": {"message": "%s", "details": [{"reason": "%s", "metadata": {"consumer": "projects/77"}}]}}"""
                .formatted(TOKEN, reason)));

    assertThat(doctorWithFederation().out()).contains(cause, cure);
  }

  @Test
  void refusedFederation_namesItsProvider() throws IOException {
    Files.writeString(folder.resolve("subject"), "made-up");
    answers.put("/token", new Answer(400, "{\"error\": \"invalid_grant\"}"));

    assertThat(doctorWithFederation().out())
        .contains("refused the federated identity (invalid_grant)", "describe " + PROVIDER)
        .doesNotContain("workloadIdentityUser");
  }

  @Test
  void missingSubjectToken_isNotBlamedOnGoogleOrTheNetwork() throws IOException {
    assertThat(doctorWithFederation().out())
        .contains("credential_source", folder.resolve("subject") + " does not exist");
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
