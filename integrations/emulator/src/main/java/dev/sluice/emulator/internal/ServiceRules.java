package dev.sluice.emulator.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.api.MonitoredResource;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.protobuf.Timestamp;
import io.grpc.Status;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cloud Logging's documented limits. Where the answer to a breach is not documented, it refuses.
 */
final class ServiceRules {
  private static final int REQUEST_BYTES = 10_485_760;
  private static final int PARENTS = 1000;
  private static final int ENTRY_BYTES = 256 * 1024;
  private static final int LABELS = 64;
  private static final int LABEL_KEY_BYTES = 512;
  private static final int LABEL_VALUE_BYTES = 64 * 1024;
  private static final Duration FURTHEST_AHEAD = Duration.ofHours(24);
  private static final Duration RETENTION = Duration.ofDays(30);

  private static final Pattern LOG_NAME =
      Pattern.compile("(?:projects|organizations|folders|billingAccounts)/[^/]+/logs/([^/]+)");
  private static final Pattern LOG_ID = Pattern.compile("[A-Za-z0-9/_.-]{1,511}");

  private static final Set<String> PROTO_PAYLOADS =
      Set.of(
          "type.googleapis.com/google.cloud.audit.AuditLog",
          "type.googleapis.com/google.appengine.logging.v1.RequestLog");

  /** The labels of the types that clients detect. Other types pass with any labels. */
  private static final Map<String, Set<String>> RESOURCE_LABELS =
      Map.of(
          "global",
          Set.of(),
          "cloud_function",
          Set.of("function_name", "region"),
          "cloud_run_revision",
          Set.of("service_name", "revision_name", "configuration_name", "location"),
          "cloud_run_job",
          Set.of("job_name", "location"),
          "cloud_run_worker_pool",
          Set.of("worker_pool_name", "revision_name", "configuration_name", "location"),
          "gae_app",
          Set.of("module_id", "version_id", "zone"),
          "k8s_container",
          Set.of("cluster_name", "location", "namespace_name", "pod_name", "container_name"),
          "gce_instance",
          Set.of("instance_id", "zone"),
          "generic_task",
          Set.of("location", "namespace", "job", "task_id"),
          "generic_node",
          Set.of("location", "namespace", "node_id"));

  private ServiceRules() {}

  static Status checkRequest(int bytes, List<LogEntry> entries) {
    if (bytes > REQUEST_BYTES) {
      return invalid("The request has " + bytes + " bytes; the limit is " + REQUEST_BYTES);
    }
    if (entries.isEmpty()) {
      return invalid("The request has no entries");
    }
    return entries.stream().map(ServiceRules::parentOf).distinct().count() > PARENTS
        ? invalid("The request names more than " + PARENTS + " projects, folders and the like")
        : Status.OK;
  }

  static Status check(LogEntry entry, Instant now) {
    Matcher name = LOG_NAME.matcher(entry.getLogName());
    if (!name.matches() || !LOG_ID.matcher(name.group(1).replace("%2F", "/")).matches()) {
      return invalid("The log name \"" + entry.getLogName() + "\" is not valid");
    }
    if (parentOf(entry).startsWith("billingAccounts/")) {
      return invalid("Entries cannot be written to " + parentOf(entry));
    }
    if (entry.hasProtoPayload() && !PROTO_PAYLOADS.contains(entry.getProtoPayload().getTypeUrl())) {
      return invalid(
          "The protoPayload type \""
              + entry.getProtoPayload().getTypeUrl()
              + "\" is not supported");
    }
    if (entry.getSerializedSize() > ENTRY_BYTES) {
      return invalid(
          "The entry has " + entry.getSerializedSize() + " bytes; the limit is " + ENTRY_BYTES);
    }
    if (entry.getLabelsCount() > LABELS) {
      return invalid("The entry has " + entry.getLabelsCount() + " labels; the limit is " + LABELS);
    }
    if (entry.getTimestamp().getSeconds() > now.plus(FURTHEST_AHEAD).getEpochSecond()) {
      return invalid("The timestamp is more than 24 hours ahead");
    }
    return check(entry.getResource());
  }

  /** An older entry is accepted, but not stored. */
  static boolean isRetained(LogEntry entry, Instant now) {
    return entry.getTimestamp().getSeconds() >= now.minus(RETENTION).getEpochSecond();
  }

  /** Fills the entry's gaps from its request, and cuts its labels and its log's leading slash. */
  static LogEntry complete(LogEntry entry, WriteLogEntriesRequest request, Instant now) {
    Timestamp received =
        Timestamp.newBuilder().setSeconds(now.getEpochSecond()).setNanos(now.getNano()).build();
    LogEntry.Builder whole = entry.toBuilder().clearLabels().setReceiveTimestamp(received);
    String logName = entry.getLogName().isEmpty() ? request.getLogName() : entry.getLogName();
    whole.setLogName(logName.startsWith("/") ? logName.substring(1) : logName);
    if (!entry.hasResource()) {
      whole.setResource(request.getResource());
    }
    if (!entry.hasTimestamp()) {
      whole.setTimestamp(received);
    }
    if (entry.getInsertId().isEmpty()) {
      whole.setInsertId(UUID.randomUUID().toString());
    }
    for (Map<String, String> labels : List.of(request.getLabelsMap(), entry.getLabelsMap())) {
      labels.forEach(
          (key, value) ->
              whole.putLabels(cut(key, LABEL_KEY_BYTES), cut(value, LABEL_VALUE_BYTES)));
    }
    return whole.build();
  }

  static String parentOf(LogEntry entry) {
    return entry.getLogName().substring(0, Math.max(0, entry.getLogName().lastIndexOf("/logs/")));
  }

  private static Status check(MonitoredResource resource) {
    if (resource.getType().isEmpty()) {
      return invalid("The entry has no resource");
    }
    Set<String> known = RESOURCE_LABELS.get(resource.getType());
    for (String label : resource.getLabelsMap().keySet()) {
      if (known != null && !known.contains(label) && !label.equals("project_id")) {
        return invalid("The resource type " + resource.getType() + " has no label " + label);
      }
    }
    return Status.OK;
  }

  private static String cut(String text, int maxBytes) {
    if (text.length() <= maxBytes / 3) {
      return text;
    }
    CharBuffer characters = CharBuffer.wrap(text);
    UTF_8.newEncoder().encode(characters, ByteBuffer.allocate(maxBytes), true);
    return text.substring(0, characters.position());
  }

  private static Status invalid(String description) {
    return Status.INVALID_ARGUMENT.withDescription(description);
  }
}
