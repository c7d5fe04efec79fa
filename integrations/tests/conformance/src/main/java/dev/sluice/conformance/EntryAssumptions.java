package dev.sluice.conformance;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.TraceContext;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** What Sluice's own client writes comes back as Logs Explorer needs it. */
final class EntryAssumptions {
  private static final TraceContext TRACE =
      TraceContext.of("5c1ce0000000000000000000000000a1", "00000000000000b2", true);
  private static final String TEXT = "Grüße, 世界 😀";
  private static final int DEPTH = 15;

  static final List<Assumption> ALL =
      List.of(
          new Assumption(
              "grouping: a request and its entry keep one trace and resource, in two logs",
              EntryAssumptions::writeRequest,
              EntryAssumptions::checkGrouping),
          Assumption.ofStored(
              "grouping: a request's httpRequest comes back unchanged",
              EntryAssumptions::checkHttpRequest),
          Assumption.ofStored(
              "grouping: a query for the trace finds the request and then its entry",
              service ->
                  Expect.equal(
                      "The result",
                      Service.idsOf(
                          service.list(
                              "trace=\"%s\" AND logName:\"%s\""
                                  .formatted(traceName(service), service.logId),
                              options -> options.since(service.start))),
                      List.of("request", "child"))),
          new Assumption(
              "values: nested fields, whole numbers up to 2^53 and any Unicode come back unchanged",
              EntryAssumptions::writeValues,
              EntryAssumptions::checkValues));

  private EntryAssumptions() {}

  private static void writeRequest(Service service) {
    HttpRequestInfo request =
        HttpRequestInfo.builder()
            .method("GET")
            .url("https://example.com/orders/7")
            .status(200)
            .latency(Duration.ofMillis(125))
            .build();
    service.deliver(
        "child", "inside", entry -> entry.trace(TRACE).timestamp(service.start.plusNanos(1)));
    service.deliver(
        "request",
        "request",
        entry -> entry.trace(TRACE).httpRequest(request).logName(service.logId + "_requests"));
  }

  private static void checkGrouping(Service service) {
    LogEntry request = service.only("request");
    LogEntry child = service.only("child");
    for (LogEntry entry : List.of(request, child)) {
      Expect.equal("The trace", entry.getTrace(), traceName(service));
      Expect.equal("The span", entry.getSpanId(), String.valueOf(TRACE.spanId()));
      Expect.equal("traceSampled", entry.getTraceSampled(), true);
    }
    Expect.equal("The entry's resource", child.getResource(), request.getResource());
    Expect.equal("The request's log", request.getLogName(), child.getLogName() + "_requests");
    Expect.equal("The request's time", request.getTimestamp(), Service.timestampOf(service.start));
    Expect.equal(
        "The entry's time", child.getTimestamp(), Service.timestampOf(service.start.plusNanos(1)));
  }

  private static void checkHttpRequest(Service service) {
    Expect.equal(
        "It",
        service.only("request").getHttpRequest(),
        HttpRequest.newBuilder()
            .setRequestMethod("GET")
            .setRequestUrl("https://example.com/orders/7")
            .setStatus(200)
            .setLatency(com.google.protobuf.Duration.newBuilder().setNanos(125_000_000))
            .build());
  }

  private static void writeValues(Service service) {
    service.deliver(
        "values", TEXT, entry -> entry.field("number", 1L << 53).field("in", nested(DEPTH)));
  }

  private static Object nested(int depth) {
    return depth == 0 ? TEXT : Map.of("in", nested(depth - 1));
  }

  private static void checkValues(Service service) {
    Map<String, Value> fields = service.only("values").getJsonPayload().getFieldsMap();
    Value none = Value.getDefaultInstance();
    Expect.equal("The message", fields.getOrDefault("message", none).getStringValue(), TEXT);
    Expect.equal("The number", fields.getOrDefault("number", none).getNumberValue(), 0x1p53);
    Value inner = fields.getOrDefault("in", none);
    for (int level = 0; level < DEPTH; level++) {
      inner = inner.getStructValue().getFieldsOrDefault("in", none);
    }
    Expect.equal("The innermost field", inner.getStringValue(), TEXT);
  }

  private static String traceName(Service service) {
    return service.target.parent() + "/traces/" + TRACE.traceId();
  }
}
