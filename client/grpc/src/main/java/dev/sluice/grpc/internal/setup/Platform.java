package dev.sluice.grpc.internal.setup;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.Resource;
import dev.sluice.internal.metadata.MetadataServer;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the process runs.
 *
 * @param entryLabels what every entry is to carry, since the resource has no label for it
 */
public record Platform(Resource resource, Map<String, String> entryLabels) {
  private static final String INSTANCE = "instance/id";
  private static final String REGION = "instance/region";
  private static final String ZONE = "instance/zone";
  private static final String CLUSTER = "instance/attributes/cluster-name";
  private static final String CLUSTER_LOCATION = "instance/attributes/cluster-location";
  private static final String CPU_PLATFORM = "instance/cpu-platform";
  private static final String PREEMPTED = "instance/preempted";

  static final List<String> METADATA_PATHS =
      List.of(
          MetadataServer.PROJECT,
          INSTANCE,
          REGION,
          ZONE,
          CLUSTER,
          CLUSTER_LOCATION,
          CPU_PLATFORM,
          PREEMPTED);

  private static final Path NAMESPACE_FILE =
      Path.of("/var/run/secrets/kubernetes.io/serviceaccount/namespace");

  /** Reads the signs. A type that the environment names gets the labels that can be found. */
  static Platform detect(
      Environment environment,
      Map<String, String> metadata,
      @Nullable String project,
      @Nullable String givenType) {
    Map<String, String> labels = new LinkedHashMap<>();
    Map<String, String> entryLabels = new LinkedHashMap<>();
    String region = lastSegment(metadata.get(REGION));
    String zone = lastSegment(metadata.get(ZONE));
    put(labels, "project_id", metadata.getOrDefault(MetadataServer.PROJECT, project));
    put(entryLabels, "instanceId", metadata.get(INSTANCE));

    String type = requireNonNullElse(givenType, typeOf(environment, metadata));
    switch (type) {
      case "k8s_container" -> {
        put(labels, "cluster_name", metadata.get(CLUSTER));
        put(labels, "location", metadata.getOrDefault(CLUSTER_LOCATION, zone));
        put(labels, "namespace_name", namespace(environment));
        put(labels, "pod_name", environment.firstOf("POD_NAME", "HOSTNAME"));
        put(labels, "container_name", environment.get("CONTAINER_NAME"));
      }
      case "cloud_run_revision" -> {
        put(labels, "service_name", environment.get("K_SERVICE"));
        put(labels, "revision_name", environment.get("K_REVISION"));
        put(labels, "configuration_name", environment.get("K_CONFIGURATION"));
        put(labels, "location", region);
      }
      case "cloud_run_worker_pool" -> {
        put(labels, "worker_pool_name", environment.get("CLOUD_RUN_WORKER_POOL"));
        put(
            labels,
            "revision_name",
            environment.firstOf("CLOUD_RUN_REVISION", "CLOUD_RUN_WORKER_POOL_REVISION"));
        put(labels, "configuration_name", environment.get("K_CONFIGURATION"));
        put(labels, "location", region);
      }
      case "cloud_function" -> {
        put(labels, "function_name", environment.firstOf("K_SERVICE", "FUNCTION_NAME"));
        put(labels, "region", region);
      }
      case "cloud_run_job" -> {
        put(labels, "job_name", environment.get("CLOUD_RUN_JOB"));
        put(labels, "location", region);
        put(
            entryLabels,
            "run.googleapis.com/execution_name",
            environment.get("CLOUD_RUN_EXECUTION"));
        put(entryLabels, "run.googleapis.com/task_index", environment.get("CLOUD_RUN_TASK_INDEX"));
        put(
            entryLabels,
            "run.googleapis.com/task_attempt",
            environment.get("CLOUD_RUN_TASK_ATTEMPT"));
      }
      case "gae_app" -> {
        put(labels, "module_id", environment.get("GAE_SERVICE"));
        put(labels, "version_id", environment.get("GAE_VERSION"));
        put(labels, "zone", zone);
        put(entryLabels, "instanceId", environment.get("GAE_INSTANCE"));
      }
      case "gce_instance" -> {
        put(labels, "instance_id", metadata.get(INSTANCE));
        put(labels, "zone", zone);
      }
      default -> {}
    }
    return new Platform(Resource.of(type, labels), entryLabels);
  }

  /** The first match wins. Without metadata it is {@code global}. */
  private static String typeOf(Environment environment, Map<String, String> metadata) {
    if (metadata.isEmpty()) {
      return "global";
    }
    if (metadata.containsKey(CLUSTER)) {
      return "k8s_container"; // First, since Knative on GKE sets Cloud Run's variables.
    }
    if (environment.hasAll("CLOUD_RUN_WORKER_POOL")) {
      return "cloud_run_worker_pool";
    }
    if (environment.hasAll("K_SERVICE", "K_REVISION", "K_CONFIGURATION")) {
      // Second-generation functions too: the platform files their request entries here.
      return "cloud_run_revision";
    }
    if (environment.hasAll("FUNCTION_TARGET", "FUNCTION_SIGNATURE_TYPE")) {
      return "cloud_function";
    }
    if (environment.hasAll(
        "CLOUD_RUN_JOB", "CLOUD_RUN_EXECUTION", "CLOUD_RUN_TASK_INDEX", "CLOUD_RUN_TASK_ATTEMPT")) {
      return "cloud_run_job";
    }
    if (environment.hasAll("GAE_SERVICE", "GAE_VERSION", "GAE_INSTANCE")) {
      return "gae_app";
    }
    return metadata.containsKey(PREEMPTED) && metadata.containsKey(CPU_PLATFORM)
        ? "gce_instance"
        : "global";
  }

  private static @Nullable String namespace(Environment environment) {
    try {
      return Files.readString(NAMESPACE_FILE).strip();
    } catch (IOException notMounted) {
      return environment.get("NAMESPACE_NAME");
    }
  }

  private static @Nullable String lastSegment(@Nullable String path) {
    return path == null ? null : path.substring(path.lastIndexOf('/') + 1);
  }

  private static void put(Map<String, String> labels, String key, @Nullable String value) {
    if (value != null) {
      labels.put(key, Text.clip(value, Limits.NAME_BYTES));
    }
  }
}
