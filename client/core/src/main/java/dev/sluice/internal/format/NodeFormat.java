package dev.sluice.internal.format;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.Service;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.entry.ThrowableSnapshot;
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
    return (key.equals(Keys.STACK_TRACE) && value instanceof String)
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
    ThrowableSnapshot thrown = entry.thrown();
    if (thrown != null) {
      error(thrown, json);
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
    parts(entry.parts(), json);
  }

  private void error(ThrowableSnapshot thrown, JsonGenerator json) throws IOException {
    json.writeObjectFieldStart("err");
    text(json, dialect == Dialect.PINO ? "type" : "name", thrown.type());
    text(json, "message", thrown.message());
    text(json, "stack", thrown.print().stripTrailing());
    json.writeEndObject();
  }

  private void parts(OptionalParts parts, JsonGenerator json) throws IOException {
    httpRequest(json, "httpRequest", parts.httpRequest());
    operation(json, "operation", parts.operation());
    if (parts.sourceLocation() != null) {
      json.writeObjectFieldStart("src");
      text(json, "file", parts.sourceLocation().file());
      json.writeNumberField("line", parts.sourceLocation().line());
      text(json, "func", parts.sourceLocation().function());
      json.writeEndObject();
    }
    if (parts.logName() != null) {
      text(json, "logName", parts.logName().id());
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
