package dev.sluice.emulator.internal.query;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.LogEntryOperation;
import com.google.protobuf.Any;
import com.google.protobuf.Duration;
import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import com.google.rpc.ErrorInfo;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Entries to query, each of which has one letter as its insert id. */
final class Samples {
  static final List<LogEntry> ENTRIES =
      List.of(
          entry("A", "2026-01-31T08:30:00.000000001Z")
              .setSeverity(LogSeverity.INFO)
              .setTextPayload("Time out: red and green")
              .putLabels("env", "DEV")
              .putLabels("app/tier", "web")
              .build(),
          entry("B", "2026-01-31T00:00:00Z")
              .setSeverity(LogSeverity.WARNING)
              .putLabels("env", "qa")
              .setJsonPayload(
                  struct(
                      Map.of(
                          "message",
                          "red timeout in the Straße, ﬁnally",
                          "user",
                          "bo",
                          "total",
                          39.5,
                          "paid",
                          true,
                          "sizes",
                          List.of(8.5, 9.0, -6.0),
                          "coupon",
                          NullValue.NULL_VALUE,
                          "none",
                          List.of(),
                          "items",
                          List.of(Map.of("sku", "kettle"), Map.of("sku", "piano")))))
              .build(),
          entry("C", "2026-02-01T00:00:00Z")
              .setLogName("projects/other/logs/web%2Frequests")
              .setSeverity(LogSeverity.ERROR)
              .setTrace("projects/other/traces/4bf9")
              .setOperation(LogEntryOperation.newBuilder().setId("op").setFirst(true))
              .setHttpRequest(
                  HttpRequest.newBuilder()
                      .setStatus(503)
                      .setRequestUrl("/orders?q=red%20blue")
                      .setResponseSize(9_007_199_254_740_993L)
                      .setRemoteIp("10.1.2.3")
                      .setLatency(Duration.newBuilder().setSeconds(1).setNanos(500_000_000)))
              .setJsonPayload(
                  struct(
                      Map.of(
                          "message", "say \"hi\" to C:\\tmp\nqa took 42 ms",
                          "user", "al",
                          "total", "100",
                          "coupon", "NULL_VALUE",
                          "peer", "1:2::7",
                          "a.b", "dotted",
                          "at", "2026-03-01T00:00:00+01:00")))
              .build(),
          entry("D", "2026-01-01T00:00:00Z")
              .setProtoPayload(Any.pack(ErrorInfo.newBuilder().putMetadata("k", "violet").build()))
              .build());

  private Samples() {}

  private static LogEntry.Builder entry(String id, String time) {
    Instant instant = Instant.parse(time);
    return LogEntry.newBuilder()
        .setInsertId(id)
        .setLogName("projects/demo/logs/app")
        .setResource(
            MonitoredResource.newBuilder().setType("gce_instance").putLabels("zone", "zone-" + id))
        .setTimestamp(
            Timestamp.newBuilder()
                .setSeconds(instant.getEpochSecond())
                .setNanos(instant.getNano()));
  }

  private static Struct struct(Map<?, ?> fields) {
    Struct.Builder struct = Struct.newBuilder();
    fields.forEach((key, value) -> struct.putFields((String) key, json(value)));
    return struct.build();
  }

  private static Value json(Object value) {
    Value.Builder json = Value.newBuilder();
    if (value instanceof String text) {
      json.setStringValue(text);
    } else if (value instanceof Double number) {
      json.setNumberValue(number);
    } else if (value instanceof Boolean bool) {
      json.setBoolValue(bool);
    } else if (value instanceof Map<?, ?> fields) {
      json.setStructValue(struct(fields));
    } else if (value instanceof List<?> list) {
      json.setListValue(
          ListValue.newBuilder().addAllValues(list.stream().map(Samples::json).toList()));
    } else {
      json.setNullValue(NullValue.NULL_VALUE);
    }
    return json.build();
  }
}
