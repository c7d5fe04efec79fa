package dev.sluice.internal.format;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Fitter;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.OptionalParts;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import java.io.IOException;
import java.util.Set;

/** The JSON that Google's platforms and agents turn back into a {@code LogEntry}. */
final class GoogleFormat extends JsonLineFormat {
  private static final String G = "logging.googleapis.com/";

  /** The keys on which the agents disagree. */
  record Spelling(String severity, String httpRequest, String sampled) {}

  static final Spelling PLATFORM = new Spelling("severity", "httpRequest", G + "trace_sampled");
  static final Spelling FLUENT_BIT =
      new Spelling(G + "severity", G + "http_request", G + "traceSampled");
  static final Spelling OPS_AGENT =
      new Spelling(G + "severity", G + "httpRequest", G + "traceSampled");

  /** Cloud Run splits a longer line, and neither half is JSON. */
  private static final int LINE_BYTES = 99_999;

  private static final int LEAST_ENTRY_BYTES = 1024;

  /** Whatever any of the agents would take for its own. */
  private static final Set<String> RESERVED =
      Set.of(
          "severity",
          "httpRequest",
          "time",
          "timestamp",
          "timestampSeconds",
          "timestampNanos",
          "stream",
          G + "severity",
          G + "httpRequest",
          G + "http_request",
          G + "trace",
          G + "spanId",
          G + "trace_sampled",
          G + "traceSampled",
          G + "insertId",
          G + "labels",
          G + "operation",
          G + "sourceLocation",
          G + "logName",
          G + "monitored_resource",
          G + "local_resource_id",
          G + "projectId");

  private final Spelling spelling;
  private final TracePrefix tracePrefix;
  private final InsertIds insertIds = new InsertIds();
  private final byte[] insertId = new byte[InsertIds.LENGTH];

  GoogleFormat(Spelling spelling, LineFormat.Host host) {
    this.spelling = spelling;
    this.tracePrefix = new TracePrefix(host);
  }

  @Override
  public void write(Entry entry, LineBuffer out) throws IOException {
    int start = out.size();
    super.write(entry, out);
    // Escapes make a line up to six times as long as its entry, so it takes a few tries.
    for (long room = LINE_BYTES - LEAST_ENTRY_BYTES;
        out.size() - start > LINE_BYTES && room > LEAST_ENTRY_BYTES;
        room = room * 3 / 4) {
      out.truncate(start);
      super.write(Fitter.fit(entry, room), out);
    }
  }

  @Override
  public void close() {
    tracePrefix.close();
  }

  @Override
  boolean isReserved(String key) {
    return RESERVED.contains(key);
  }

  @Override
  void writeMembers(Entry entry, JsonGenerator json) throws IOException {

    text(
        json,
        spelling.severity(),
        (entry.severity() == Severity.TRACE ? Severity.DEBUG : entry.severity()).name());
    key(json, "timestamp");
    json.writeStartObject();
    key(json, "seconds");
    json.writeNumber(entry.epochSecond());
    key(json, "nanos");
    json.writeNumber(entry.nano());
    json.writeEndObject();
    writePayload(entry, Keys.MESSAGE, json);
    labels(json, G + "labels", entry.labels());
    if (entry.trace() != null) {
      trace(entry.trace(), json);
    }
    if (entry.parts().insertId() != null) {
      text(json, G + "insertId", entry.parts().insertId());
    } else {
      insertIds.write(entry.sequence(), insertId, 0);
      key(json, G + "insertId");
      json.writeRawUTF8String(insertId, 0, insertId.length);
    }
    parts(entry.parts(), json);
  }

  private void trace(TraceContext trace, JsonGenerator json) throws IOException {
    key(json, G + "trace");
    json.writeString(tracePrefix.get() + trace.traceId());
    if (trace.spanId() != null) {
      text(json, G + "spanId", trace.spanId());
    }
    key(json, spelling.sampled());
    json.writeBoolean(trace.sampled());
  }

  private void parts(OptionalParts parts, JsonGenerator json) throws IOException {
    httpRequest(json, spelling.httpRequest(), parts.httpRequest());
    operation(json, G + "operation", parts.operation());
    if (parts.sourceLocation() != null) {
      json.writeObjectFieldStart(G + "sourceLocation");
      text(json, "file", parts.sourceLocation().file());
      text(json, "line", Long.toString(parts.sourceLocation().line()));
      text(json, "function", parts.sourceLocation().function());
      json.writeEndObject();
    }
    if (parts.logName() != null) {
      text(json, G + "logName", parts.logName().id());
    }
    if (parts.resource() != null) {
      json.writeObjectFieldStart(G + "monitored_resource");
      text(json, "type", parts.resource().type());
      labels(json, "labels", parts.resource().labels());
      json.writeEndObject();
    }
  }
}
