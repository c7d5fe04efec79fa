package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.auth.Credentials;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.OAuth2Credentials;
import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.NoBlocking;
import dev.sluice.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class ConnectingTest {
  private static final TestCertificate TLS = TestCertificate.create();
  private static final Credentials TOKEN = OAuth2Credentials.create(new AccessToken("given", null));
  private static final String KNATIVE = "K_SERVICE=shop K_REVISION=shop-7 K_CONFIGURATION=conf";
  private static final String CLUSTER =
      "instance/attributes/cluster-name=main instance/attributes/cluster-location=eu-1";
  private static final String FUNCTION = "FUNCTION_TARGET=run FUNCTION_SIGNATURE_TYPE=http ";
  private static final String RUN =
      "service_name=shop revision_name=shop-7 configuration_name=conf location=eu-1";
  private static final String MACHINE = "instance/preempted=FALSE instance/cpu-platform=x";

  @RegisterExtension
  final Backend backend =
      new Backend(LoggingEmulator.builder().tls(TLS.certificate(), TLS.privateKey()));

  @RegisterExtension final GoogleStub google = new GoogleStub();
  @TempDir Path folder;

  private static Map<String, String> pairs(String text) {
    return Stream.of(text.split(" "))
        .filter(pair -> !pair.isEmpty())
        .map(pair -> pair.split("="))
        .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
  }

  private LogClient client(String variables, UnaryOperator<CloudLogging.Builder> settings) {
    return backend.client(
        b ->
            b.environment(pairs(variables + " GCE_METADATA_HOST=" + google.host()))
                .destination(
                    settings
                        .apply(
                            CloudLogging.builder()
                                .endpoint(backend.emulator.endpoint())
                                .trustedCertificates(TLS.certificate()))
                        .build()));
  }

  private static Mono<Void> delivery(LogClient client) {
    return client
        .logger("t")
        .atInfo()
        .trace(TraceContext.of("1".repeat(32), null, false))
        .deliver("hello")
        .subscribeOn(Schedulers.parallel());
  }

  private LogEntry delivered(LogClient client) {
    delivery(client).block();
    return backend.emulator.entries(Backend::isLogged).get(0);
  }

  private Map<String, String> headers() {
    return backend.emulator.calls().get(0).headers();
  }

  static Stream<Arguments> platforms() {
    return Stream.of(
        arguments(KNATIVE, "", "cloud_run_revision", RUN),
        arguments(FUNCTION + KNATIVE, "", "cloud_run_revision", RUN),
        arguments(FUNCTION + "K_SERVICE=fn", "", "cloud_function", "function_name=fn region=eu-1"),
        arguments(
            "CLOUD_RUN_JOB=night CLOUD_RUN_EXECUTION=e CLOUD_RUN_TASK_INDEX=0 CLOUD_RUN_TASK_ATTEMPT=0",
            "",
            "cloud_run_job",
            "job_name=night location=eu-1"),
        arguments(
            "GAE_SERVICE=web GAE_VERSION=v1 GAE_INSTANCE=42",
            "",
            "gae_app",
            "module_id=web version_id=v1 zone=eu-1-b"),
        arguments(
            "HOSTNAME=pod CONTAINER_NAME=app",
            CLUSTER + " " + MACHINE,
            "k8s_container",
            "cluster_name=main location=eu-1 pod_name=pod container_name=app"),
        arguments(
            KNATIVE + " POD_NAME=pod",
            CLUSTER,
            "k8s_container",
            "cluster_name=main location=eu-1 pod_name=pod"),
        arguments("", MACHINE, "gce_instance", "instance_id=42 zone=eu-1-b"),
        arguments("", "", "global", ""));
  }

  @ParameterizedTest
  @MethodSource("platforms")
  void resource_isDetectedOnce_alsoForAnEntryLoggedBefore(
      String variables, String metadata, String type, String labels) {
    google.metadata.putAll(
        pairs(
            metadata
                + " project/project-id=found instance/id=42 instance/region=projects/1/regions/eu-1 instance/zone=projects/1/zones/eu-1-b"));
    LogClient client = client(variables, b -> b.credentials(TOKEN));

    LogEntry entry = delivered(client);
    delivery(client).block();

    Map<String, String> detected = new HashMap<>(entry.getResource().getLabelsMap());
    detected.remove("namespace_name"); // It has one only if this test runs in a pod.
    assertThat(entry.getResource().getType()).isEqualTo(type);
    assertThat(detected).isEqualTo(pairs(labels + " project_id=found"));
    assertThat(entry.getLogName()).isEqualTo("projects/found/logs/orders");
    assertThat(entry.getLabelsMap()).containsEntry("instanceId", "42");
    assertThat(google.metadataRequests).doesNotHaveDuplicates();
  }

  @Test
  void silentMetadataServer_meansGlobal_whichIsSaidOnce() {
    google.silent = true;
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      LogClient client = client(KNATIVE + " GOOGLE_PROJECT_ID=given", b -> b.credentials(TOKEN));

      assertThat(delivered(client).getResource().getType()).isEqualTo("global");
      client.close();
      assertThat(errors.reportsOf("orders")).singleElement().asString().contains("global");
    }
  }

  @Test
  void explicitSettings_askNoMetadataServer() {
    LogEntry entry =
        delivered(
            client(
                "GOOGLE_CLOUD_PROJECT=ignored LOG_NAME=a/b",
                b ->
                    b.credentials(TOKEN)
                        .projectId("given")
                        .parent("folders/42")
                        .resource("generic_node", Map.of("node_id", "n"))
                        .quotaProjectId("quota")
                        .gzip(true)
                        .bareTraceIds(true)));

    assertThat(entry.getLogName()).isEqualTo("folders/42/logs/a%2Fb");
    assertThat(entry.getTrace()).isEqualTo("1".repeat(32));
    assertThat(headers())
        .containsEntry("authorization", "Bearer given")
        .containsEntry("x-goog-user-project", "quota")
        .containsEntry("grpc-encoding", "gzip");
    assertThat(google.metadataRequests).isEmpty();
  }

  @Test
  void keyFile_givesProjectQuotaAndAWriteOnlyToken() throws IOException {
    LogEntry entry =
        delivered(
            client(
                "GOOGLE_APPLICATION_CREDENTIALS=" + google.writeKey(folder, TLS.privateKey()),
                b -> b));

    assertThat(entry.getTrace()).isEqualTo("projects/key-project/traces/" + "1".repeat(32));
    assertThat(headers())
        .containsEntry("authorization", "Bearer from-key")
        .containsEntry("x-goog-user-project", "key-quota");
    assertThat(new ObjectMapper().readTree(google.tokenClaims.get(0)).get("scope").asText())
        .isEqualTo("https://www.googleapis.com/auth/logging.write");
  }

  @Test
  void revokedKey_failsTheEntryWithoutRetries() throws IOException {
    google.tokenStatus = 400;
    Path key = google.writeKey(folder, TLS.privateKey());

    assertThatThrownBy(delivery(client("", b -> b.credentialsFile(key)))::block)
        .hasMessageContainingAll("UNAUTHENTICATED", "invalid_grant");
    assertThat(google.tokenClaims).hasSize(1);
  }

  @Test
  void slowCredentials_runOnAThreadOfTheirOwn() {
    CompletableFuture<String> thread = new CompletableFuture<>();
    CompletableFuture<AccessToken> token = new CompletableFuture<>();
    LogClient client =
        client(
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

    assertThat(backend.emulator.awaitEntries(1, PATIENCE))
        .extracting(Backend::messageOf)
        .containsExactly("early");
  }

  @Test
  void whatIsMissing_isNamedWithItsCure() {
    assertThatThrownBy(delivery(client("", b -> b.credentials(TOKEN)))::block)
        .hasMessageContaining("Set GOOGLE_CLOUD_PROJECT");
    assertThatThrownBy(
            delivery(client("", b -> b.credentialsFile(folder.resolve("none.json"))))::block)
        .hasMessageContainingAll("none.json", "does not exist");
    assertThatThrownBy(
            () ->
                backend.client(
                    b ->
                        b.environment(
                            pairs(
                                "LOG_DESTINATION=stackdriver LOGGING_EMULATOR_HOST=127.0.0.1:9"))))
        .hasMessageContaining("GOOGLE_CLOUD_PROJECT");
    assertThatThrownBy(() -> CloudLogging.builder().endpoint("https://host"))
        .hasMessageContaining("endpoint must be host:port");
  }

  @Test
  void credentials_neverTravelInPlaintext_orToAnUntrustedServer() {
    try (Backend plain = new Backend()) {
      delivery(plain.client(b -> b.destination(CloudLogging.builder().credentials(TOKEN).build())))
          .block();
      assertThat(plain.emulator.calls().get(0).headers()).doesNotContainKey("authorization");
    }

    LogClient client =
        client(
            "GOOGLE_CLOUD_PROJECT=given",
            b -> b.credentials(TOKEN).trustedCertificates(TestCertificate.create().certificate()));
    client.logger("t").atError().log("unsent");
    await().until(() -> client.stats().retries() > 0);
    assertThat(backend.emulator.calls()).isEmpty();
  }

  /** Sets only where the API is, and prints how its one entry fared. */
  public static final class Unconfigured {
    public static void main(String[] arguments) {
      try (LogClient client =
          LogClient.builder("orders")
              .destination(
                  CloudLogging.builder()
                      .endpoint(arguments[0])
                      .trustedCertificates(arguments[1])
                      .build())
              .build()) {
        System.out.println(
            client
                .logger("t")
                .atInfo()
                .deliver("hello")
                .thenReturn("delivered")
                .onErrorResume(error -> Mono.just(error.getMessage()))
                .block());
      }
    }
  }

  private String runUnconfigured(String variables) throws InterruptedException {
    try (ChildJvm child =
        ChildJvm.start(
            Unconfigured.class,
            pairs(variables + " CLOUDSDK_CONFIG=" + folder + " GCE_METADATA_HOST=" + google.host()),
            backend.emulator.endpoint(),
            TLS.certificate())) {
      return child.readLine();
    }
  }

  @Test
  void defaultCredentials_comeFromTheMetadataServer() throws InterruptedException {
    google.metadata.putAll(
        Map.of(
            "/",
            "",
            "project/project-id",
            "found",
            "instance/service-accounts/default/token",
            GoogleStub.tokenJson("from-metadata")));

    assertThat(runUnconfigured(KNATIVE + " NO_GCE_CHECK=false")).isEqualTo("delivered");
    assertThat(headers()).containsEntry("authorization", "Bearer from-metadata");
  }

  @Test
  void missingCredentials_areNamedWithTheirCure() throws InterruptedException {
    assertThat(runUnconfigured(""))
        .contains("No Google credentials", "GOOGLE_APPLICATION_CREDENTIALS");
  }
}
