package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Cloud.TOKEN;
import static dev.sluice.grpc.Cloud.TRACE;
import static dev.sluice.grpc.Cloud.delivery;
import static dev.sluice.grpc.Cloud.pairs;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.logging.v2.LogEntry;
import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.NoBlocking;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@ExtendWith(NoBlocking.class)
class DetectionTest {
  private static final String KNATIVE = "K_SERVICE=shop K_REVISION=shop-7 K_CONFIGURATION=conf";
  private static final String CLUSTER =
      "instance/attributes/cluster-name=main instance/attributes/cluster-location=eu-1";
  private static final String FUNCTION = "FUNCTION_TARGET=run FUNCTION_SIGNATURE_TYPE=http ";
  private static final String RUN =
      "service_name=shop revision_name=shop-7 configuration_name=conf location=eu-1";
  private static final String MACHINE = "instance/preempted=FALSE instance/cpu-platform=x";

  private static final String POD = "KUBERNETES_SERVICE_HOST=127.0.0.1";
  private static final String POD_METADATA = CLUSTER + " project/project-id=found";

  @RegisterExtension final Cloud cloud = new Cloud();
  private final GoogleStub google = cloud.google;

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
        arguments(
            "CLOUD_RUN_WORKER_POOL=pool CLOUD_RUN_REVISION=pool-1",
            "",
            "cloud_run_worker_pool",
            "worker_pool_name=pool revision_name=pool-1 location=eu-1"),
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
    LogClient client = cloud.client(variables, b -> b.credentials(TOKEN));

    LogEntry entry = cloud.delivered(client);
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
  void silentServerOnALaptop_meansGlobal_whichIsSaidOnce() {
    google.silent = true;
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      LogClient client = clientThatWaits(NEVER, "GOOGLE_PROJECT_ID=given");

      assertThat(cloud.delivered(client).getResource().getType()).isEqualTo("global");
      client.close();
      assertThat(errors.reportsOf("orders")).singleElement().asString().contains("global");
    }
  }

  @Test
  void lateServerInAPod_isWaitedFor_withProjectCredentialsAndResource() {
    google.metadata.putAll(pairs(POD_METADATA));
    google.metadata.put(GoogleStub.TOKEN_PATH, GoogleStub.tokenJson("attached"));
    google.starting = true;
    CompletableFuture<Void> first = delivery(cloud.client(POD, b -> b)).toFuture();
    outwaitALaptop(first);

    google.starting = false;

    first.join();
    assertThat(cloud.emulator.entries().get(0).getResource().getType()).isEqualTo("k8s_container");
    assertThat(cloud.header("authorization")).containsExactly("Bearer attached");
  }

  @ParameterizedTest
  @ValueSource(ints = {403, 503})
  void serverInAPodThatFirstRefuses_isAskedAgain(int status) {
    google.metadata.putAll(pairs(POD_METADATA));
    google.refusals.addAll(List.of(status, status, status, status));

    assertThat(
            cloud.delivered(cloud.client(POD, b -> b.credentials(TOKEN))).getResource().getType())
        .isEqualTo("k8s_container");
  }

  @Test
  void googleJson_stopsWaitingForTheProjectInTimeForAShutdown() {
    google.silent = true;
    LogClient client =
        cloud.backend.client(
            b ->
                b.environment(cloud.environment("K_SERVICE=shop"))
                    .destination(
                        Destination.file(google.folder.resolve("lines.json"), Format.google())));
    delivery(client).subscribe();
    await().until(() -> !google.metadataRequests.isEmpty());

    assertThat(client.shutdown(Duration.ofMillis(2500)).block().delivered()).isOne();
  }

  @Test
  void slowPath_isWaitedFor_onceTheServerHasAnsweredAnother() {
    google.metadata.putAll(pairs(POD_METADATA));
    CompletableFuture<Void> answer = new CompletableFuture<>();
    google.slow.put("instance/attributes/cluster-name", answer);
    CompletableFuture<Void> first =
        delivery(cloud.client("", b -> b.credentials(TOKEN))).toFuture();
    outwaitALaptop(first);

    answer.complete(null);

    first.join();
    assertThat(cloud.emulator.entries().get(0).getResource().getType()).isEqualTo("k8s_container");
  }

  @Test
  void serverThatComesAfterTheWait_refilesLaterEntries() {
    google.metadata.putAll(pairs(POD_METADATA));
    google.starting = true;
    LogClient client = clientThatWaits(Duration.ZERO, POD + " GOOGLE_CLOUD_PROJECT=given");
    LogEntry early = cloud.delivered(client);
    assertThat(early.getResource().getType()).isEqualTo("global");

    google.starting = false;

    LogEntry late =
        await()
            .atMost(PATIENCE)
            .until(
                () -> cloud.delivered(client),
                entry -> entry.getResource().getType().equals("k8s_container"));
    assertThat(late.getInsertId()).startsWith(early.getInsertId().substring(0, 13));
  }

  @Test
  void projectThatComesAfterTheWait_losesNothing() {
    google.metadata.putAll(pairs(POD_METADATA));
    google.starting = true;
    LogClient client = clientThatWaits(Duration.ZERO, POD);
    CompletableFuture<Void> first = delivery(client).toFuture();
    await().atMost(PATIENCE).until(() -> client.stats().retries() > 0);

    google.starting = false;

    first.join();
    assertThat(cloud.emulator.entries().get(0).getLogName())
        .isEqualTo("projects/found/logs/orders");
  }

  @Test
  void shutdown_endsTheWaitInTimeToSend() {
    google.starting = true;
    LogClient client = clientThatWaits(NEVER, POD + " GOOGLE_CLOUD_PROJECT=given");
    client.logger("t").atInfo().log("last");

    assertThat(client.shutdown(Duration.ofSeconds(8)).block().delivered()).isOne();
  }

  @ParameterizedTest
  @CsvSource({
    "K_SERVICE=shop,projects/found/traces/",
    "CLOUD_RUN_WORKER_POOL=pool,projects/found/traces/",
    "K_SERVICE=shop GOOGLE_CLOUD_PROJECT=given,projects/given/traces/",
    "HOME=/laptop,''"
  })
  void googleJson_findsTheProjectOnServerlessPlatforms(String variables, String prefix)
      throws IOException {
    google.metadata.put("project/project-id", "found");
    Path file = google.folder.resolve("lines.json");

    delivery(
            cloud.backend.client(
                b ->
                    b.environment(cloud.environment(variables))
                        .destination(Destination.file(file, Format.google()))))
        .block();

    assertThat(
            new ObjectMapper().readTree(file.toFile()).get("logging.googleapis.com/trace").asText())
        .isEqualTo(prefix + TRACE);
    assertThat(google.metadataRequests).hasSize(prefix.contains("found") ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "k8s_contianer,k8s_container",
    "cloud_run,cloud_run_revision",
    "cloudrun_revison,cloud_run_revision",
    "globl,global",
    "gce-instanse,gce_instance",
    "k8s,k8s_container",
    "gke,k8s_container",
    "cloudrun,cloud_run_revision",
    "app_engine,gae_app"
  })
  void misspeltResourceType_failsAtStartWithTheNearest(String given, String nearest) {
    assertThatThrownBy(() -> cloud.client("LOG_RESOURCE_TYPE=" + given, b -> b))
        .hasMessageContainingAll("LOG_RESOURCE_TYPE", given, "did you mean " + nearest + "?");
  }

  @ParameterizedTest
  @CsvSource({
    "GCE-Instance,gce_instance",
    "gke_cluster,gke_cluster",
    "cloud_composer_environment,cloud_composer_environment",
    "gce_disk,gce_disk",
    "batch.googleapis.com/Job,batch.googleapis.com/Job"
  })
  void unusualResourceType_isTaken(String given, String type) {
    LogClient client =
        cloud.client(
            "GOOGLE_CLOUD_PROJECT=given LOG_RESOURCE_TYPE=" + given, b -> b.credentials(TOKEN));

    assertThat(cloud.delivered(client).getResource().getType()).isEqualTo(type);
  }

  private LogClient clientThatWaits(Duration metadataWait, String variables) {
    return cloud.backend.client(
        b ->
            b.environment(cloud.environment(variables))
                .destination(Cloud.apiWith(cloud.emulator.endpoint(), TOKEN, metadataWait, NEVER)));
  }

  /** A machine without any sign of Google Cloud has stopped waiting by the end of this. */
  private static void outwaitALaptop(CompletableFuture<Void> delivery) {
    await().during(Duration.ofSeconds(2)).until(() -> !delivery.isDone());
  }
}
