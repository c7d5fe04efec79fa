package dev.sluice.grpc;

import static java.util.Objects.requireNonNullElse;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.LogEntryOperation;
import com.google.logging.v2.LogEntrySourceLocation;
import com.google.protobuf.Any;
import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import com.google.protobuf.util.Durations;
import dev.sluice.EntryBuilder;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Draws log calls at random, each with the entry that the official builders make of it. */
final class Calls {
  record Call(Severity severity, Consumer<EntryBuilder> action, LogEntry expected) {}

  private record Json(Object given, Value expected) {}

  private static final int[] CHARACTERS = "aZ0 \"\\\n\u0000é€\u2028😀".codePoints().toArray();

  /** Around the lengths at which a varint grows. */
  private static final int[] LENGTHS = {0, 1, 2, 5, 30, 126, 127, 128, 129};

  private final Random random;
  private final List<Consumer<EntryBuilder>> steps = new ArrayList<>();
  private final LogEntry.Builder expected = LogEntry.newBuilder();

  private Calls(Random random) {
    this.random = random;
  }

  static Call draw(Random random, boolean onlyJson) {
    return new Calls(random).call(onlyJson);
  }

  private Call call(boolean onlyJson) {
    Severity severity = Severity.values()[random.nextInt(Severity.values().length)];
    expected
        .setSeverity(LogSeverity.valueOf(severity == Severity.TRACE ? "DEBUG" : severity.name()))
        .setLogName("projects/demo/logs/orders")
        .setResource(
            MonitoredResource.newBuilder().setType("global").putLabels("project_id", "demo"));
    identity();
    Stream.<Runnable>of(
            this::labels,
            this::trace,
            this::httpRequest,
            this::operation,
            this::sourceLocation,
            this::filing)
        .filter(part -> random.nextBoolean())
        .forEach(Runnable::run);
    String message = random.nextInt(20) == 0 ? "m".repeat(16_370 + random.nextInt(20)) : text();
    switch (onlyJson ? 0 : random.nextInt(4)) {
      case 1 -> {
        steps.add(entry -> entry.textPayload().log(message));
        expected.setTextPayload(message).putLabels("topic", "t");
      }
      case 2 -> {
        Any any =
            Any.newBuilder()
                .setTypeUrl(
                    "type.googleapis.com/"
                        + (random.nextBoolean()
                            ? "google.cloud.audit.AuditLog"
                            : "google.appengine.logging.v1.RequestLog"))
                .setValue(json(2).expected().toByteString())
                .build();
        steps.add(entry -> entry.protoPayload(any).log(""));
        expected.setProtoPayload(any).putLabels("topic", "t");
      }
      default -> jsonPayload(message);
    }
    return new Call(severity, entry -> steps.forEach(step -> step.accept(entry)), expected.build());
  }

  private void identity() {
    Instant time =
        Instant.now()
            .minusSeconds(random.nextInt(86_400))
            .with(
                ChronoField.NANO_OF_SECOND,
                random.nextBoolean() ? 0 : random.nextInt(1_000_000_000));
    String id = "id" + text();
    steps.add(entry -> entry.timestamp(time).insertId(id));
    expected
        .setInsertId(id)
        .setTimestamp(
            Timestamp.newBuilder().setSeconds(time.getEpochSecond()).setNanos(time.getNano()));
  }

  private void jsonPayload(String message) {
    Struct.Builder payload =
        Struct.newBuilder().putFields("message", string(message)).putFields("topic", string("t"));
    for (int i = random.nextInt(6); i > 0; i--) {
      String key = key();
      Json value = json(3);
      steps.add(entry -> entry.field(key, value.given()));
      payload.putFields(key, value.expected());
    }
    steps.add(entry -> entry.log(message));
    expected.setJsonPayload(payload);
  }

  private void labels() {
    for (int i = random.nextInt(5); i > 0; i--) {
      String key = key();
      String value = text();
      steps.add(entry -> entry.label(key, value));
      expected.putLabels(key, value);
    }
  }

  private void trace() {
    String span = HexFormat.of().toHexDigits(random.nextLong() | 1);
    TraceContext trace =
        TraceContext.of(span + span, random.nextBoolean() ? span : null, random.nextBoolean());
    steps.add(entry -> entry.trace(trace));
    expected
        .setTrace("projects/demo/traces/" + trace.traceId())
        .setSpanId(requireNonNullElse(trace.spanId(), ""))
        .setTraceSampled(trace.sampled());
  }

  private void httpRequest() {
    HttpRequestInfo given =
        HttpRequestInfo.builder()
            .method(text())
            .url(text())
            .protocol(text())
            .status(random.nextInt(600))
            .requestBytes(size())
            .responseBytes(size())
            .latency(Duration.ofNanos(1 + size()))
            .userAgent(text())
            .referer(text())
            .remoteIp(text())
            .serverIp(text())
            .cacheLookup(random.nextBoolean())
            .cacheHit(random.nextBoolean())
            .cacheValidatedWithOriginServer(random.nextBoolean())
            .cacheFillBytes(size())
            .build();
    steps.add(entry -> entry.httpRequest(given));
    expected.setHttpRequest(
        HttpRequest.newBuilder()
            .setRequestMethod(given.method())
            .setRequestUrl(given.url())
            .setProtocol(given.protocol())
            .setStatus(given.status())
            .setRequestSize(given.requestBytes())
            .setResponseSize(given.responseBytes())
            .setLatency(Durations.fromNanos(given.latency().toNanos()))
            .setUserAgent(given.userAgent())
            .setReferer(given.referer())
            .setRemoteIp(given.remoteIp())
            .setServerIp(given.serverIp())
            .setCacheLookup(given.cacheLookup())
            .setCacheHit(given.cacheHit())
            .setCacheValidatedWithOriginServer(given.cacheValidatedWithOriginServer())
            .setCacheFillBytes(given.cacheFillBytes()));
  }

  private void operation() {
    Operation given = new Operation(text(), text(), random.nextBoolean(), random.nextBoolean());
    steps.add(entry -> entry.operation(given));
    expected.setOperation(
        LogEntryOperation.newBuilder()
            .setId(given.id())
            .setProducer(given.producer())
            .setFirst(given.first())
            .setLast(given.last()));
  }

  private void sourceLocation() {
    SourceLocation given = new SourceLocation(text(), size(), text());
    steps.add(entry -> entry.sourceLocation(given));
    expected.setSourceLocation(
        LogEntrySourceLocation.newBuilder()
            .setFile(given.file())
            .setLine(given.line())
            .setFunction(given.function()));
  }

  private void filing() {
    Map<String, String> labels = Map.of("node_id", text());
    steps.add(entry -> entry.logName("audit/eu").resource("generic_node", labels));
    expected
        .setLogName("projects/demo/logs/audit%2Feu")
        .setResource(MonitoredResource.newBuilder().setType("generic_node").putAllLabels(labels));
  }

  private Json json(int depth) {
    String text = text();
    long integer = random.nextBoolean() ? size() : -size();
    double real = Math.scalb(random.nextGaussian(), random.nextInt(200) - 100);
    boolean truth = random.nextBoolean();
    Value.Builder value = Value.newBuilder();
    return switch (random.nextInt(depth == 0 ? 5 : 7)) {
      case 0 -> new Json(text, string(text));
      case 1 ->
          new Json(
              integer,
              Math.abs(integer) > 1L << 53
                  ? string(Long.toString(integer))
                  : value.setNumberValue(integer).build());
      case 2 -> new Json(real, value.setNumberValue(real).build());
      case 3 -> new Json(truth, value.setBoolValue(truth).build());
      case 4 -> new Json(null, value.setNullValueValue(0).build());
      case 5 -> {
        List<Json> items = Stream.generate(() -> json(depth - 1)).limit(random.nextInt(4)).toList();
        yield new Json(
            items.stream().map(Json::given).toList(),
            value
                .setListValue(
                    ListValue.newBuilder()
                        .addAllValues(items.stream().map(Json::expected).toList()))
                .build());
      }
      default -> {
        Map<String, Object> given = new HashMap<>();
        Struct.Builder struct = Struct.newBuilder();
        Stream.generate(() -> json(depth - 1))
            .limit(random.nextInt(4))
            .forEach(
                member -> {
                  String key = key();
                  given.put(key, member.given());
                  struct.putFields(key, member.expected());
                });
        yield new Json(given, value.setStructValue(struct).build());
      }
    };
  }

  private long size() {
    return random.nextLong() >>> (2 + random.nextInt(62));
  }

  private String key() {
    return text(random.nextInt(4));
  }

  private String text() {
    return text(LENGTHS[random.nextInt(LENGTHS.length)]);
  }

  private String text(int length) {
    int[] points =
        random
            .ints(length, 0, random.nextBoolean() ? 3 : CHARACTERS.length)
            .map(i -> CHARACTERS[i])
            .toArray();
    return new String(points, 0, length);
  }

  private static Value string(String text) {
    return Value.newBuilder().setStringValue(text).build();
  }
}
