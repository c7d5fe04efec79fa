package dev.sluice.grpc.internal.setup;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Environment;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the resource type that the environment names. The service has hundreds and adds more, so
 * only a name that is close to a common type counts as a mistake.
 */
final class ResourceTypes {
  private static final String VARIABLE = "LOG_RESOURCE_TYPE";

  /** The types that applications run under. */
  private static final List<String> COMMON =
      List.of(
          "global",
          "k8s_container",
          "k8s_pod",
          "k8s_node",
          "k8s_cluster",
          "gke_container",
          "cloud_run_revision",
          "cloud_run_job",
          "cloud_run_worker_pool",
          "cloud_function",
          "gae_app",
          "gce_instance",
          "generic_task",
          "generic_node",
          "aws_ec2_instance",
          "dataflow_step");

  /** Real types that would pass for a misspelt common one. */
  private static final List<String> SIMILAR =
      List.of(
          "container",
          "gke_cluster",
          "cloud_run_instance",
          "gae_instance",
          "gce_instance_group",
          "gce_instance_template",
          "gce_instance_group_manager");

  /** What people call the platforms, without separators. */
  private static final Map<String, String> NICKNAMES =
      Map.of(
          "gke",
          "k8s_container",
          "kubernetes",
          "k8s_container",
          "cloudrunservice",
          "cloud_run_revision",
          "appengine",
          "gae_app",
          "computeengine",
          "gce_instance",
          "gcevminstance",
          "gce_instance");

  private ResourceTypes() {}

  static @Nullable String from(Environment environment) {
    String given = environment.get(VARIABLE);
    // Types of other services are written as a host and a name, in which case matters.
    if (given == null || given.matches("[a-z0-9.-]+\\.[a-z]+/[A-Za-z0-9_/]+")) {
      return given;
    }
    String type = given.toLowerCase(Locale.ROOT).replaceAll("[- ]", "_");
    if (COMMON.contains(type) || SIMILAR.contains(type)) {
      return type;
    }
    String bare = type.replace("_", "");
    String meant =
        NICKNAMES.getOrDefault(
            bare,
            COMMON.stream()
                .filter(common -> common.replace("_", "").startsWith(bare))
                .findFirst()
                .orElse(""));
    String nearest =
        meant.isEmpty()
            ? COMMON.stream()
                .min(Comparator.comparingInt(common -> distance(type, common)))
                .orElseThrow()
            : meant;
    if (!meant.isEmpty()
        || distance(type, nearest) <= (nearest.length() > 12 ? 3 : 2)
        || !type.matches("[a-z][a-z0-9_]*")) {
      throw Checks.refuse(
          VARIABLE, "be a monitored resource type (did you mean " + nearest + "?)", given);
    }
    return type;
  }

  /** Counts the letters that must be added, removed or replaced. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[to.length()];
  }
}
