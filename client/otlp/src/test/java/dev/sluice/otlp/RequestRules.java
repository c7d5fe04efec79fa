package dev.sluice.otlp;

import com.google.protobuf.ByteString;
import com.google.protobuf.Message;
import io.opentelemetry.proto.collector.logs.v1.ExportLogsServiceRequest;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.proto.logs.v1.ResourceLogs;
import io.opentelemetry.proto.logs.v1.ScopeLogs;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What the specification demands of a request, beyond that it parses. */
final class RequestRules {
  private RequestRules() {}

  static void check(ExportLogsServiceRequest request) {
    require(request.getResourceLogsCount() > 0, "an empty request");
    walk(request);
  }

  private static void walk(Message message) {
    require(message.getUnknownFields().asMap().isEmpty(), "an unknown field");
    if (message instanceof ResourceLogs logs) {
      require(logs.getScopeLogsCount() > 0, "a resource without scopes");
    } else if (message instanceof ScopeLogs logs) {
      require(logs.getLogRecordsCount() > 0, "a scope without records");
    } else if (message instanceof LogRecord record) {
      check(record);
    }
    for (Object field : message.getAllFields().values()) {
      Set<String> keys = new HashSet<>();
      for (Object value : field instanceof List<?> list ? list : List.of(field)) {
        if (value instanceof KeyValue pair) {
          require(keys.add(pair.getKey()), "the repeated key " + pair.getKey());
        }
        if (value instanceof Message nested) {
          walk(nested);
        }
      }
    }
  }

  private static void check(LogRecord record) {
    require(isId(record.getTraceId(), 16), "a bad trace id");
    require(isId(record.getSpanId(), 8), "a bad span id");
    require(record.getSpanId().isEmpty() || !record.getTraceId().isEmpty(), "a span without trace");
    require(record.getFlags() >>> 8 == 0, "reserved flags");
    require(record.getObservedTimeUnixNano() > 0, "no observed time");
    require(
        record.getSeverityNumberValue() >= 1 && record.getSeverityNumberValue() <= 24,
        "a bad severity");
    require(
        record.getAttributesList().stream().noneMatch(pair -> pair.getKey().isEmpty()),
        "an attribute without a key");
  }

  private static boolean isId(ByteString id, int length) {
    return id.isEmpty()
        || (id.size() == length && !id.equals(ByteString.copyFrom(new byte[length])));
  }

  private static void require(boolean holds, String violation) {
    if (!holds) {
      throw new AssertionError("The request has " + violation);
    }
  }
}
