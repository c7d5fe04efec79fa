package dev.sluice.cli;

import com.google.api.MonitoredResource;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Timestamps;
import dev.sluice.Severity;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.entry.InsertIds;
import dev.sluice.internal.entry.StoredSize;
import java.text.ParseException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a line as the entry that Cloud Logging would store. It is either an entry in the JSON of
 * the REST API, or what a service prints, to which the service's agent would add the rest.
 */
final class JsonLines {
  private static final JsonFormat.Parser JSON = JsonFormat.parser().ignoringUnknownFields();
  private static final String GOOGLE = "logging.googleapis.com/";

  /** What a line is given, as the client assumes it for its own output. */
  private static final LogEntry USUAL =
      LogEntry.newBuilder()
          .setLogName(StoredSize.USUAL.parent() + "/logs/" + StoredSize.USUAL.logId())
          .setResource(
              MonitoredResource.newBuilder()
                  .setType(StoredSize.USUAL.resource().type())
                  .putAllLabels(StoredSize.USUAL.resource().labels()))
          .setInsertId("0".repeat(InsertIds.LENGTH))
          .setReceiveTimestamp(Timestamps.fromMillis(2_000_000_000_999L))
          .build();

  /** The levels of Bunyan and pino. */
  private static final Map<Double, LogSeverity> LEVELS =
      Map.of(
          10.0, LogSeverity.DEBUG,
          20.0, LogSeverity.DEBUG,
          30.0, LogSeverity.INFO,
          40.0, LogSeverity.WARNING,
          50.0, LogSeverity.ERROR,
          60.0, LogSeverity.CRITICAL);

  private JsonLines() {}

  /** Returns null if the line is not a JSON object. */
  static @Nullable LogEntry parse(String line) {
    try {
      if (!(line.stripLeading().startsWith("{")
          && JsonParser.parseString(line) instanceof JsonObject json)) {
        return null;
      }
      // This also refuses what is nested too deeply to be written out again.
      Struct.Builder fields = Struct.newBuilder();
      JSON.merge(line, fields);
      return json.has("logName") && json.has("resource") ? stored(json) : printed(json, fields);
    } catch (JsonParseException | InvalidProtocolBufferException malformed) {
      return null;
    }
  }

  static LogEntry asText(String line) {
    return USUAL.toBuilder().setTextPayload(line).build();
  }

  private static LogEntry stored(JsonObject json) throws InvalidProtocolBufferException {
    JsonElement typed = json.remove("protoPayload");
    LogEntry.Builder entry = LogEntry.newBuilder();
    JSON.merge(json.toString(), entry);
    if (typed instanceof JsonObject payload) {
      // Its type may be unknown here, so its JSON stands in for its bytes.
      JsonElement type = payload.remove("@type");
      entry
          .getProtoPayloadBuilder()
          .setTypeUrl(type != null && type.isJsonPrimitive() ? type.getAsString() : "")
          .setValue(ByteString.copyFromUtf8(payload.toString()));
    }
    return entry.build();
  }

  private static LogEntry printed(JsonObject json, Struct.Builder fields) {
    LogEntry.Builder entry = USUAL.toBuilder();
    Struct given = fields.build();
    entry.setSeverity(severityIn(given));
    Timestamp time = timeIn(given);
    if (time != null) {
      entry.setTimestamp(time);
    }
    List.of("severity", GOOGLE + "severity", "time", "timestamp").forEach(fields::removeFields);
    for (String key : json.keySet()) {
      boolean isOfEntry = key.startsWith(GOOGLE) || key.equals("httpRequest");
      if (isOfEntry
          && fields.containsFields(key)
          && moveInto(entry, key.replace(GOOGLE, ""), json.get(key))) {
        fields.removeFields(key);
      }
    }
    if (fields.containsFields("msg") && !fields.containsFields("message")) {
      fields.putFields("message", fields.getFieldsOrThrow("msg")).removeFields("msg");
    }
    return entry.setJsonPayload(fields).build();
  }

  private static LogSeverity severityIn(Struct fields) {
    for (String key : List.of("severity", GOOGLE + "severity", "level")) {
      Severity named =
          SettingParser.find(valueOf(fields, key).getStringValue(), SettingParser.SEVERITIES);
      if (named != null) {
        return named == Severity.TRACE ? LogSeverity.DEBUG : LogSeverity.valueOf(named.name());
      }
    }
    return LEVELS.getOrDefault(valueOf(fields, "level").getNumberValue(), LogSeverity.DEFAULT);
  }

  /** Takes Google's seconds and nanos, pino's epoch milliseconds, and RFC 3339. */
  private static @Nullable Timestamp timeIn(Struct fields) {
    Value time = valueOf(fields, fields.containsFields("timestamp") ? "timestamp" : "time");
    Struct parts = time.getStructValue();
    double millis =
        time.getNumberValue()
            + valueOf(parts, "seconds").getNumberValue() * 1e3
            + valueOf(parts, "nanos").getNumberValue() / 1e6;
    try {
      return millis > 0
          ? Timestamps.fromMillis((long) millis)
          : Timestamps.parse(time.getStringValue());
    } catch (ParseException | IllegalArgumentException noTime) {
      return null;
    }
  }

  private static Value valueOf(Struct fields, String key) {
    return fields.getFieldsOrDefault(key, Value.getDefaultInstance());
  }

  /** Returns false for a value that the field cannot have, which then stays in the payload. */
  private static boolean moveInto(LogEntry.Builder entry, String field, JsonElement value) {
    JsonObject one = new JsonObject();
    one.add(field, value);
    LogEntry.Builder part = LogEntry.newBuilder();
    try {
      JSON.merge(one.toString(), part);
    } catch (InvalidProtocolBufferException wrongType) {
      return false;
    }
    entry.mergeFrom(part.build());
    return true;
  }
}
