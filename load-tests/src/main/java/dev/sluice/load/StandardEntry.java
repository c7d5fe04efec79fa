package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import com.google.cloud.MonitoredResource;
import com.google.cloud.logging.LogEntry;
import com.google.cloud.logging.Payload;
import dev.sluice.EntryBuilder;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import java.util.Map;

/** What every side logs: INFO, a message, five fields, a trace, a span and two labels. */
final class StandardEntry {
  static final String MESSAGE = "order accepted";
  static final String TOPIC = "checkout";
  static final TraceContext TRACE =
      TraceContext.of("4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7", true);
  static final Map<String, String> LABELS = Map.of("tenant", "acme", "region", "eu");
  static final LogContext CONTEXT =
      LogContext.empty().withTrace(TRACE).withLabel("tenant", "acme").withLabel("region", "eu");

  static final String TRACE_NAME = "projects/" + Clients.PROJECT + "/traces/" + TRACE.traceId();

  /** Apart, so that Sluice's side starts none of Google's classes. */
  private static final class Google {
    static final MonitoredResource RESOURCE =
        MonitoredResource.of("global", Map.of("project_id", Clients.PROJECT));
  }

  private StandardEntry() {}

  static EntryBuilder fill(EntryBuilder entry, int orderId) {
    return entry
        .field("orderId", orderId)
        .field("customer", "c-20931")
        .field("currency", "EUR")
        .field("total", 129.95)
        .field("express", true);
  }

  static LogEntry requestForGoogle(com.google.cloud.logging.HttpRequest request) {
    return LogEntry.newBuilder(Payload.StringPayload.of("GET /orders/7 200"))
        .setSeverity(com.google.cloud.logging.Severity.INFO)
        .setLogName(Clients.LOG + "_requests")
        .setResource(Google.RESOURCE)
        .setTrace(TRACE_NAME)
        .setHttpRequest(request)
        .build();
  }

  static LogEntry forGoogle(int orderId) {
    Map<String, Object> fields =
        Map.of(
            "message",
            MESSAGE,
            "orderId",
            orderId,
            "customer",
            "c-20931",
            "currency",
            "EUR",
            "total",
            129.95,
            "express",
            true);
    return forGoogle(fields, TRACE_NAME, TRACE, LABELS);
  }

  static LogEntry forGoogle(Map<String, ?> fields, LogContext context) {
    TraceContext trace = requireNonNull(context.trace());
    return forGoogle(
        fields,
        "projects/" + Clients.PROJECT + "/traces/" + trace.traceId(),
        trace,
        context.labels());
  }

  private static LogEntry forGoogle(
      Map<String, ?> fields, String traceName, TraceContext trace, Map<String, String> labels) {
    return LogEntry.newBuilder(Payload.JsonPayload.of(fields))
        .setSeverity(com.google.cloud.logging.Severity.INFO)
        .setLogName(Clients.LOG)
        .setResource(Google.RESOURCE)
        .setTrace(traceName)
        .setSpanId(trace.spanId())
        .setTraceSampled(trace.sampled())
        .setLabels(labels)
        .build();
  }
}
