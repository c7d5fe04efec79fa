package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The service that wrote an entry. No field names it, so it is read from the resource or the log.
 *
 * @param label the resource's label that has the name, or empty if the log has it
 */
public record Service(String name, String label) {
  private static final String REQUESTS = "_requests";

  /** A serverless platform writes request entries itself, to a log that all services share. */
  private static final List<String> SERVERLESS_LABELS =
      List.of("service_name", "function_name", "job_name", "worker_pool_name", "module_id");

  private static final String CONTAINER_LABEL = "container_name";
  private static final Set<String> STREAMS = Set.of("stdout", "stderr");

  public static Service of(LogEntry entry) {
    Map<String, String> labels = entry.getResource().getLabelsMap();
    String log = entry.getLogName().substring(entry.getLogName().lastIndexOf('/') + 1);
    for (String label : SERVERLESS_LABELS) {
      String name = labels.getOrDefault(label, "");
      if (!name.isEmpty()) {
        return new Service(name, label);
      }
    }
    String container = labels.getOrDefault(CONTAINER_LABEL, "");
    if (STREAMS.contains(log) && !container.isEmpty()) {
      return new Service(container, CONTAINER_LABEL);
    }
    int end = log.length() - (log.endsWith(REQUESTS) ? REQUESTS.length() : 0);
    return new Service(log.substring(0, end).replace("%2F", "/"), "");
  }

  /** A requests log with a name of the user's choice does not tell whose it is. */
  public static boolean isKnownOf(LogEntry entry) {
    return entry.getLogName().endsWith(REQUESTS)
        || Unit.of(entry) == null
        || !of(entry).label.isEmpty();
  }

  /** Returns the query for its entries. */
  public String filter() {
    return label.isEmpty()
        ? "(log_id(%s) OR log_id(%s))"
            .formatted(Payloads.quoted(name), Payloads.quoted(name + REQUESTS))
        : "resource.labels." + label + "=" + Payloads.quoted(name);
  }
}
