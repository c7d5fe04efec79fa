package dev.sluice.internal.format;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.entry.Details;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Payload;
import dev.sluice.internal.transport.ClientIdentity;
import java.io.IOException;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Set;

/** The records of bunyan and pino, which differ in a few keys. */
final class NodeFormat extends JsonLineFormat {
  enum Dialect {
    BUNYAN,
    PINO,
    CLOUD_WATCH
  }

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);
  private static final Set<String> RESERVED =
      Set.of(
          "v",
          "level",
          "severity",
          "name",
          "hostname",
          "pid",
          "time",
          "msg",
          "err",
          "src",
          "labels",
          "trace_id",
          "span_id",
          "trace_sampled",
          "httpRequest",
          "operation",
          "logName");

  private final Dialect dialect;
  private final String name;
  private final String hostName;
  private final Long pid = ProcessHandle.current().pid();

  NodeFormat(Dialect dialect, ClientIdentity client) {
    this.dialect = dialect;
    this.name = client.name();
    this.hostName = Service.hostName(client.environment());
  }

  @Override
  boolean isReserved(String key) {
    return RESERVED.contains(key);
  }

  @Override
  boolean isWrittenElsewhere(String key, Object value) {
    return (key.equals(Payload.Json.STACK_TRACE) && value instanceof String)
        || (key.equals("pid") && pid.equals(value));
  }

  @Override
  void writeMembers(Entry entry, JsonGenerator json) throws IOException {
    json.writeNumberField("level", levelOf(entry.severity()));
    if (dialect == Dialect.PINO) {
      json.writeNumberField("time", entry.epochMilli());
    } else {
      json.writeStringField("time", TIME.format(entry.timestamp()));
      json.writeNumberField("v", 0);
    }
    if (dialect == Dialect.CLOUD_WATCH) {
      json.writeStringField("severity", nameOf(entry.severity()));
    }
    text(json, "name", name);
    text(json, "hostname", hostName);
    json.writeNumberField("pid", pid);
    writePayload(entry, "msg", json);
    if (entry.fields().get(Payload.Json.STACK_TRACE) instanceof String stack) {
      error(stack, json);
    }
    labels(json, "labels", entry.labels());
    TraceContext trace = entry.trace();
    if (trace != null) {
      text(json, "trace_id", trace.traceId());
      if (trace.spanId() != null) {
        text(json, "span_id", trace.spanId());
      }
      json.writeBooleanField("trace_sampled", trace.sampled());
    }
    details(entry.details(), json);
  }

  /** Type and message are read back from the trace, so that what was redacted there stays so. */
  private void error(String stack, JsonGenerator json) throws IOException {
    int frames = stack.indexOf("\n\tat ");
    String head = frames < 0 ? stack.stripTrailing() : stack.substring(0, frames);
    int colon = head.indexOf(": ");
    json.writeObjectFieldStart("err");
    text(
        json,
        dialect == Dialect.PINO ? "type" : "name",
        colon < 0 ? head : head.substring(0, colon));
    text(json, "message", colon < 0 ? "" : head.substring(colon + 2));
    text(json, "stack", stack.stripTrailing());
    json.writeEndObject();
  }

  private void details(Details details, JsonGenerator json) throws IOException {
    httpRequest(json, "httpRequest", details.httpRequest());
    operation(json, "operation", details.operation());
    if (details.sourceLocation() != null) {
      json.writeObjectFieldStart("src");
      text(json, "file", details.sourceLocation().file());
      json.writeNumberField("line", details.sourceLocation().line());
      text(json, "func", details.sourceLocation().function());
      json.writeEndObject();
    }
    if (details.logName() != null) {
      text(json, "logName", details.logName().id());
    }
  }

  private static int levelOf(Severity severity) {
    return switch (severity) {
      case TRACE -> 10;
      case DEBUG -> 20;
      case INFO, NOTICE -> 30;
      case WARNING -> 40;
      case ERROR -> 50;
      case CRITICAL, ALERT, EMERGENCY -> 60;
    };
  }

  private static String nameOf(Severity severity) {
    return switch (severity) {
      case NOTICE -> "INFO";
      case WARNING -> "WARN";
      case CRITICAL, ALERT, EMERGENCY -> "FATAL";
      default -> severity.name();
    };
  }
}
