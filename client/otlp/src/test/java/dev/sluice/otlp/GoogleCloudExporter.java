package dev.sluice.otlp;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Timestamps;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.ScopeLogs;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/**
 * A model of what the collector's {@code googlecloud} exporter makes of records, under the manual's
 * configuration. It is as strict about types as the oldest exporter.
 */
final class GoogleCloudExporter {
  /** The lowest number of each severity, from DEBUG up. */
  private static final int[] BANDS = {1, 9, 11, 13, 17, 21, 23, 24};

  private static final ObjectMapper JSON = new ObjectMapper();

  private GoogleCloudExporter() {}

  static List<LogEntry> export(List<ExportLogsServiceRequest> requests) throws IOException {
    List<LogEntry> entries = new ArrayList<>();
    for (ExportLogsServiceRequest request : requests) {
      for (ResourceLogs resource : request.getResourceLogsList()) {
        Object project = Plain.of(resource.getResource().getAttributesList()).get("gcp.project.id");
        for (ScopeLogs scope : resource.getScopeLogsList()) {
          for (LogRecord record : scope.getLogRecordsList()) {
            entries.add(entryOf("projects/" + project, scope.getScope().getName(), record));
          }
        }
      }
    }
    return entries;
  }

  private static LogEntry entryOf(String project, String scope, LogRecord record)
      throws IOException {
    Map<String, Object> attributes = Plain.of(record.getAttributesList());
    long band = Arrays.stream(BANDS).filter(low -> low <= record.getSeverityNumberValue()).count();
    LogEntry.Builder entry =
        LogEntry.newBuilder()
            .setLogName(
                project + "/logs/" + ((String) attributes.get("gcp.log_name")).replace("/", "%2F"))
            .setTimestamp(Timestamps.fromNanos(record.getTimeUnixNano()))
            .setSeverity(LogSeverity.forNumber(100 * (int) band))
            .setSpanId(HexFormat.of().formatHex(record.getSpanId().toByteArray()))
            .setTraceSampled((record.getFlags() & 1) == 1);
    if (!record.getTraceId().isEmpty()) {
      entry.setTrace(
          project + "/traces/" + HexFormat.of().formatHex(record.getTraceId().toByteArray()));
    }
    if (!scope.isEmpty()) {
      entry.putLabels("instrumentation_source", scope);
    }
    attributes.forEach(
        (key, value) -> {
          if (!key.startsWith("gcp.")) {
            entry.putLabels(key, String.valueOf(value));
          }
        });
    if (attributes.get("gcp.http_request") instanceof Map<?, ?> request) {
      assertThat(request.values()).noneMatch(Number.class::isInstance);
      merge(request, entry.getHttpRequestBuilder());
    }
    if (attributes.get("gcp.source_location") instanceof Map<?, ?> location) {
      assertThat(location.get("line") instanceof String).isFalse();
      merge(location, entry.getSourceLocationBuilder());
    }
    if (Plain.of(record.getBody()) instanceof Map<?, ?> payload) {
      merge(payload, entry.getJsonPayloadBuilder());
    } else {
      entry.setTextPayload(record.getBody().getStringValue());
    }
    return entry.build();
  }

  private static void merge(Map<?, ?> members, Message.Builder target) throws IOException {
    JsonFormat.parser().merge(JSON.writeValueAsString(members), target);
  }
}
