package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Cloud.TLS;
import static dev.sluice.grpc.Cloud.TOKEN;
import static dev.sluice.grpc.Cloud.TRACE;
import static dev.sluice.grpc.Cloud.delivery;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.GoogleCredentials;
import com.google.auth.oauth2.OAuth2Credentials;
import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.emulator.Reply;
import dev.sluice.grpc.GoogleStub.Failure;
import dev.sluice.testing.NoBlocking;
import dev.sluice.testing.TestCertificate;
import io.grpc.Status;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class CredentialsTest {
  @RegisterExtension final Cloud cloud = new Cloud();
  private final GoogleStub google = cloud.google;

  private LogClient withKey(Path key) {
    return cloud.client("GOOGLE_CLOUD_PROJECT=given", b -> b.credentialsFile(key));
  }

  private LogClient withAttachedAccount() {
    google.metadata.put("project/project-id", "found");
    google.metadata.put(GoogleStub.TOKEN_PATH, GoogleStub.tokenJson("attached"));
    return cloud.client("", b -> b);
  }

  @Test
  void keyFile_givesProjectQuotaAndAWriteOnlyToken() throws IOException {
    LogEntry entry =
        cloud.delivered(
            cloud.client("GOOGLE_APPLICATION_CREDENTIALS=" + google.writeKey(Map.of()), b -> b));

    assertThat(entry.getTrace()).isEqualTo("projects/key-project/traces/" + TRACE);
    assertThat(cloud.header("authorization")).containsExactly("Bearer token-1");
    assertThat(cloud.header("x-goog-user-project")).containsExactly("key-quota");
    assertThat(new ObjectMapper().readTree(google.claims()).get("scope").asText())
        .isEqualTo("https://www.googleapis.com/auth/logging.write");
  }

  @ParameterizedTest
  @CsvSource({"UTF-16LE,true", "UTF-16BE,true", "UTF-16LE,false", "UTF-16BE,false", "UTF-8,true"})
  void keyFile_isReadAsWindowsSavesIt(Charset charset, boolean marked) throws IOException {
    Path key = google.writeKey(Map.of());
    Files.writeString(key, (marked ? "\uFEFF" : "") + Files.readString(key) + "\r\n", charset);

    cloud.delivered(withKey(key));

    assertThat(cloud.header("authorization")).containsExactly("Bearer token-1");
  }

  @Test
  void gcloudsLogin_winsOverTheMetadataServer() throws IOException {
    Files.move(
        google.writeKey(Map.of()), google.folder.resolve("application_default_credentials.json"));

    cloud.delivered(withAttachedAccount());

    assertThat(cloud.header("authorization")).containsExactly("Bearer token-1");
  }

  @Test
  void attachedAccount_isAskedForAnUnboundToken_once() {
    LogClient client = withAttachedAccount();
    cloud.delivered(client);
    cloud.delivered(client);

    assertThat(cloud.header("authorization")).containsExactly("Bearer attached", "Bearer attached");
    assertThat(google.metadataRequests)
        .filteredOn(request -> request.endsWith("token"))
        .containsExactly("GET " + GoogleStub.TOKEN_PATH);
  }

  @Test
  void missingCredentials_areNamedWithTheirCure() {
    google.starting = true;

    assertThatThrownBy(delivery(cloud.client("", b -> b))::block)
        .hasMessageContainingAll("No Google credentials", "GOOGLE_APPLICATION_CREDENTIALS");
  }

  @Test
  void quotaVariable_winsOverAKeyFile_butNotOverCode() throws IOException {
    String variables = "GOOGLE_CLOUD_PROJECT=given GOOGLE_CLOUD_QUOTA_PROJECT=variable";
    Path key = google.writeKey(Map.of());
    GoogleCredentials own =
        GoogleCredentials.create(new AccessToken("given", null)).createWithQuotaProject("own");

    cloud.delivered(cloud.client(variables, b -> b.credentialsFile(key)));
    cloud.delivered(cloud.client(variables, b -> b.credentials(TOKEN)));
    cloud.delivered(cloud.client(variables, b -> b.credentials(own)));
    cloud.delivered(cloud.client(variables, b -> b.credentials(own).quotaProjectId("setting")));

    assertThat(cloud.header("x-goog-user-project"))
        .containsExactly("variable", "variable", "own", "setting");
  }

  @Test
  void revokedKey_failsTheEntryWithoutRetries() throws IOException {
    google.tokenFailures.add(new Failure(400, "{\"error\": \"invalid_grant\"}"));

    assertThatThrownBy(delivery(withKey(google.writeKey(Map.of())))::block)
        .hasMessageContainingAll("UNAUTHENTICATED", "invalid_grant");
    assertThat(google.tokenRequests).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 404})
  void metadataServerWithoutAToken_isNamedWithTheCure(int status) {
    google.tokenFailures.add(new Failure(status, "no"));

    assertThatThrownBy(delivery(withAttachedAccount())::block)
        .hasMessageContainingAll(
            "answered " + status, "Attach a service account", "Workload Identity");
  }

  @ParameterizedTest
  @ValueSource(ints = {429, 502})
  void outageOfTheMetadataServerOrTheKeysService_isRetried(int status) throws IOException {
    google.tokenFailures.add(new Failure(status, "<html>busy</html>"));
    cloud.delivered(withAttachedAccount());
    google.tokenFailures.add(new Failure(status, "<html>busy</html>"));
    cloud.delivered(withKey(google.writeKey(Map.of())));

    assertThat(cloud.header("authorization")).containsExactly("Bearer attached", "Bearer token-2");
  }

  @Test
  void federation_isRetriedThroughAnOutage_butNotAfterARefusal() throws IOException {
    SSLSocketFactory usual = HttpsURLConnection.getDefaultSSLSocketFactory();
    HttpsURLConnection.setDefaultSSLSocketFactory(TLS.sslContext().getSocketFactory());
    try {
      google.tokenFailures.addAll(
          List.of(
              new Failure(503, "{\"error\": \"temporarily_unavailable\"}"),
              new Failure(429, "{\"error\": \"quota_exceeded\"}"),
              new Failure(502, "<html>busy</html>"),
              new Failure(503, "{\"error\": {\"code\": 503}}"),
              new Failure(500, "{}")));
      cloud.delivered(withKey(google.writeFederation()));
      assertThat(cloud.header("authorization")).containsExactly("Bearer token-6");

      google.tokenFailures.add(new Failure(400, "{\"error\": \"invalid_target\"}"));
      assertThatThrownBy(delivery(withKey(google.writeFederation()))::block)
          .hasMessageContainingAll("UNAUTHENTICATED", "invalid_target");

      google.tokenFailures.add(new Failure(400, "{\"error\": \"invalid_grant\"}"));
      assertThatThrownBy(delivery(withKey(google.writeImpersonation()))::block)
          .hasMessageContaining("invalid_grant")
          .hasMessageNotContaining("impersonating");
      assertThatThrownBy(delivery(withKey(google.writeImpersonation()))::block)
          .hasMessageContainingAll("403 to impersonating", "roles/iam.workloadIdentityUser");
    } finally {
      HttpsURLConnection.setDefaultSSLSocketFactory(usual);
    }
  }

  @Test
  void tokenThatTheServiceRefuses_isRefreshedOnce() throws IOException {
    LogClient client = withKey(google.writeKey(Map.of()));
    cloud.emulator.replyNext(Reply.fail(Status.UNAUTHENTICATED));
    cloud.delivered(client);
    cloud.delivered(client);

    cloud.emulator.reply(Reply.fail(Status.UNAUTHENTICATED));
    assertThatThrownBy(delivery(client)::block).hasMessageContaining("UNAUTHENTICATED");

    assertThat(cloud.header("authorization"))
        .containsExactly(
            "Bearer token-1",
            "Bearer token-2",
            "Bearer token-2",
            "Bearer token-2",
            "Bearer token-3");
  }

  @Test
  void manyCallsRefusedWithOneToken_shareOneRefresh() throws IOException {
    LogClient client = withKey(google.writeKey(Map.of()));
    cloud.emulator.reply(Reply.hang());
    for (int calls = 1; calls <= 3; calls++) {
      delivery(client).subscribe();
      await()
          .atMost(PATIENCE)
          .until(() -> cloud.emulator.calls().size(), Integer.valueOf(calls)::equals);
    }
    Reply refusal = Reply.fail(Status.UNAUTHENTICATED);
    cloud.emulator.replyNext(refusal, refusal, refusal);
    CompletableFuture<Void> refresh = new CompletableFuture<>();
    google.slow.put("token", refresh);

    cloud.emulator.reply(Reply.normally());
    refresh.complete(null);

    client.flush().block();
    assertThat(google.tokenRequests).hasSize(2);
  }

  @Test
  void keyThatSignsItsOwnTokens_goesOnAfterARefusalThatItCannotRefresh() throws IOException {
    google.tokenFailures.add(new Failure(400, "{\"error\": \"invalid_grant\"}"));
    LogClient client = withKey(google.writeKey(Map.of("universe_domain", "key.test")));
    cloud.emulator.replyNext(Reply.fail(Status.UNAUTHENTICATED));

    cloud.delivered(client);
    cloud.delivered(client);

    assertThat(client.stats().delivered()).isEqualTo(2);
  }

  @Test
  void fixedTokenThatIsRefused_failsWithTheServicesAnswer() {
    cloud.emulator.reply(Reply.fail(Status.UNAUTHENTICATED.withDescription("expired")));

    assertThatThrownBy(
            delivery(cloud.client("GOOGLE_CLOUD_PROJECT=given", b -> b.credentials(TOKEN)))::block)
        .hasMessageContaining("UNAUTHENTICATED: expired");
  }

  @Test
  void slowCredentials_runOnAThreadOfTheirOwn() {
    CompletableFuture<String> thread = new CompletableFuture<>();
    CompletableFuture<AccessToken> token = new CompletableFuture<>();
    LogClient client =
        cloud.client(
            "GOOGLE_CLOUD_PROJECT=given",
            b ->
                b.credentials(
                    new OAuth2Credentials() {
                      @Override
                      public AccessToken refreshAccessToken() {
                        thread.complete(Thread.currentThread().getName());
                        return token.join();
                      }
                    }));

    client.logger("t").atError().write("early").subscribeOn(Schedulers.parallel()).block();
    assertThat(thread.join()).startsWith("sluice-auth");
    token.complete(new AccessToken("late", null));

    assertThat(cloud.emulator.awaitEntries(1, PATIENCE))
        .extracting(Backend::messageOf)
        .containsExactly("early");
  }

  @Test
  void credentials_neverTravelInPlaintext_orToAnUntrustedServer() {
    try (Backend plain = new Backend()) {
      delivery(plain.client(b -> b.destination(CloudLogging.builder().credentials(TOKEN).build())))
          .block();
      assertThat(plain.emulator.calls().get(0).headers()).doesNotContainKey("authorization");
    }

    LogClient client =
        cloud.client(
            "GOOGLE_CLOUD_PROJECT=given",
            b -> b.credentials(TOKEN).trustedCertificates(TestCertificate.create().certificate()));
    client.logger("t").atError().log("unsent");
    await().until(() -> client.stats().retries() > 0);
    assertThat(cloud.emulator.calls()).isEmpty();
  }
}
