package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Cloud.TLS;
import static dev.sluice.grpc.Cloud.TOKEN;
import static dev.sluice.grpc.Cloud.delivery;
import static dev.sluice.grpc.Cloud.pairs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.testing.ChildJvm;
import dev.sluice.testing.NoBlocking;
import dev.sluice.testing.TestCertificate;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import javax.net.ssl.HttpsURLConnection;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

@ExtendWith(NoBlocking.class)
class ConnectingTest {
  @RegisterExtension final Cloud cloud = new Cloud();
  private final GoogleStub google = cloud.google;

  @Test
  void explicitSettings_askNoMetadataServer() {
    LogEntry entry =
        cloud.delivered(
            cloud.client(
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
    assertThat(cloud.emulator.calls().get(0).headers())
        .containsEntry("authorization", "Bearer given")
        .containsEntry("x-goog-user-project", "quota")
        .containsEntry("grpc-encoding", "gzip");
    assertThat(google.metadataRequests).isEmpty();
  }

  @Test
  void whatIsMissing_isNamedWithItsCure() {
    assertThatThrownBy(delivery(cloud.client("", b -> b.credentials(TOKEN)))::block)
        .hasMessageContaining("Set GOOGLE_CLOUD_PROJECT");
    assertThatThrownBy(
            delivery(cloud.client("", b -> b.credentialsFile(google.folder.resolve("none.json"))))
                ::block)
        .hasMessageContainingAll("none.json", "does not exist");
    assertThatThrownBy(
            () ->
                cloud.backend.client(
                    b ->
                        b.environment(
                            pairs(
                                "LOG_DESTINATION=stackdriver LOGGING_EMULATOR_HOST=127.0.0.1:9"))))
        .hasMessageContaining("GOOGLE_CLOUD_PROJECT");
    assertThatThrownBy(() -> CloudLogging.builder().endpoint("https://host"))
        .hasMessageContaining("endpoint must be host:port");
  }

  @Test
  void billingAccount_isRefusedWithTheReason() {
    assertThatThrownBy(
            delivery(cloud.client("LOG_PARENT=billingAccounts/0A-1B", b -> b.credentials(TOKEN)))
                ::block)
        .hasMessageContaining("no longer takes entries for a billing account");
  }

  private LogClient clientThrough(Relay relay) {
    return cloud.client(
        "GOOGLE_CLOUD_PROJECT=given", b -> b.credentials(TOKEN).endpoint(relay.endpoint()));
  }

  @Test
  void connection_isMadeBeforeTheFirstEntry_andCarriesIt() throws IOException {
    try (Relay relay = Relay.to(cloud.emulator.endpoint())) {
      LogClient client = clientThrough(relay);
      await().atMost(PATIENCE).until(() -> !relay.targets.isEmpty());

      cloud.delivered(client);

      assertThat(relay.targets).hasSize(1);
    }
  }

  @Test
  void outageBeforeTheFirstEntry_costsItNoRetry() throws IOException {
    AtomicReference<String> target = new AtomicReference<>("nowhere");
    try (Relay relay = Relay.to(target::get)) {
      LogClient client = clientThrough(relay);
      // A second attempt shows that gRPC knows of the first one's failure.
      await().atMost(PATIENCE).until(() -> relay.targets.size() > 1);
      target.set(cloud.emulator.endpoint());

      cloud.delivered(client);

      assertThat(client.stats().retries()).isZero();
    }
  }

  @Test
  void connectionThatWasIdle_isNotTrusted() throws IOException {
    try (Relay relay = Relay.to(cloud.emulator.endpoint())) {
      LogClient client =
          cloud.backend.client(
              b ->
                  b.environment(cloud.environment("GOOGLE_CLOUD_PROJECT=given"))
                      .destination(Cloud.apiWith(relay.endpoint(), TOKEN, NEVER, Duration.ZERO)));
      cloud.delivered(client);
      relay.resumeForNewConnections();
      long idleSince = System.currentTimeMillis();
      await().until(() -> System.currentTimeMillis() > idleSince);

      delivery(client).block(PATIENCE);

      assertThat(client.stats().retries()).isZero();
    }
  }

  @Test
  void shutdown_getsPastAConnectionThatWasForgotten() throws IOException {
    try (Relay relay = Relay.to(cloud.emulator.endpoint())) {
      LogClient client = clientThrough(relay);
      cloud.delivered(client);
      relay.resumeForNewConnections();

      client.logger("t").atError().log("last");

      assertThat(client.shutdown(Duration.ofSeconds(8)).block().delivered()).isEqualTo(2);
    }
  }

  /** Trusts the certificate for tokens and entries, takes any endpoint, and prints how it fared. */
  public static final class Proxied {
    public static void main(String[] arguments) {
      HttpsURLConnection.setDefaultSSLSocketFactory(
          new TestCertificate(arguments[0], arguments[1]).sslContext().getSocketFactory());
      CloudLogging.Builder api = CloudLogging.builder().trustedCertificates(arguments[0]);
      Stream.of(arguments).skip(2).forEach(api::endpoint);
      try (LogClient client = LogClient.builder("orders").destination(api.build()).build()) {
        System.out.println(
            delivery(client)
                .thenReturn("delivered")
                .onErrorResume(error -> Mono.just(error.getMessage()))
                .block());
      }
    }
  }

  private ChildJvm startBehind(Relay proxy, String variables, String... endpoint) {
    return ChildJvm.start(
        List.of(
            "-Dhttps.proxyHost=127.0.0.1",
            "-Dhttps.proxyPort=" + proxy.endpoint().split(":")[1],
            "-Dhttp.nonProxyHosts="),
        Proxied.class,
        cloud.environment(variables),
        Stream.concat(Stream.of(TLS.certificate(), TLS.privateKey()), Stream.of(endpoint))
            .toArray(String[]::new));
  }

  @Test
  @Tag("slow")
  void jvmsProxy_carriesTokensAndEntries_butNotMetadata() throws Exception {
    Path key = google.writeKey(Map.of("token_uri", "https://" + google.tlsHost() + "/token"));
    try (Relay proxy = Relay.asProxy();
        ChildJvm child =
            startBehind(
                proxy, "GOOGLE_APPLICATION_CREDENTIALS=" + key, cloud.emulator.endpoint())) {
      assertThat(child.readLine()).isEqualTo("delivered");
      assertThat(proxy.targets)
          .containsExactlyInAnyOrder(google.tlsHost(), cloud.emulator.endpoint());
      assertThat(google.metadataRequests).isNotEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  @Tag("slow")
  void universeDomain_choosesTheEndpoint(boolean ofKeyFile) throws Exception {
    google.metadata.putAll(
        pairs("project/project-id=found universe/universe-domain=attached.test"));
    String variables =
        ofKeyFile
            ? "GOOGLE_APPLICATION_CREDENTIALS="
                + google.writeKey(Map.of("universe_domain", "key.test"))
            : "";
    try (Relay proxy = Relay.asProxy();
        ChildJvm child = startBehind(proxy, variables)) {
      await().atMost(PATIENCE).until(() -> !proxy.targets.isEmpty());
      assertThat(proxy.targets)
          .as(child.errors())
          .containsOnly(ofKeyFile ? "logging.key.test:443" : "logging.attached.test:443");
    }
  }
}
