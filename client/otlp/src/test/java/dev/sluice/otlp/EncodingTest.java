package dev.sluice.otlp;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Value;
import io.opentelemetry.api.logs.LogRecordBuilder;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.api.trace.TraceFlags;
import io.opentelemetry.api.trace.TraceState;
import io.opentelemetry.context.Context;
import io.opentelemetry.exporter.otlp.http.logs.OtlpHttpLogRecordExporter;
import io.opentelemetry.proto.common.v1.KeyValue;
import io.opentelemetry.proto.logs.v1.LogRecord;
import io.opentelemetry.sdk.logs.SdkLoggerProvider;
import io.opentelemetry.sdk.logs.export.BatchLogRecordProcessor;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;
import org.jspecify.annotations.Nullable;

/** The receiver also holds each request to the protocol's rules, and to its shortest length. */
class EncodingTest {
  private record Call(
      String topic,
      Severity severity,
      Instant time,
      String message,
      Map<String, Object> fields,
      Map<String, String> labels,
      @Nullable TraceContext trace) {}

  private static final int[] SEVERITY_NUMBERS = {1, 5, 9, 11, 13, 17, 21, 23, 24};

  private final Receiver receiver = new Receiver(Receiver.Protocol.HTTP);
  private final LogClient client = receiver.client().maxCallsInFlight(1).build();
  private final SdkLoggerProvider sdk =
      SdkLoggerProvider.builder()
          .addLogRecordProcessor(
              BatchLogRecordProcessor.builder(
                      OtlpHttpLogRecordExporter.builder()
                          .setEndpoint(receiver.url() + "/v1/logs")
                          .build())
                  .build())
          .build();

  @AfterProperty
  void close() {
    sdk.close();
    client.close();
    receiver.close();
  }

  @Property(tries = 60, seed = "20261225")
  void officialParser_readsWhatWasLogged_inItsOrder(@ForAll long seed) {
    List<Call> calls = draw(seed);

    send(calls);

    List<Call> read = new ArrayList<>();
    receiver.stored.stream()
        .flatMap(request -> request.getResourceLogs(0).getScopeLogsList().stream())
        .forEach(
            scope ->
                scope
                    .getLogRecordsList()
                    .forEach(record -> read.add(read(scope.getScope().getName(), record))));
    assertThat(read).isEqualTo(calls);
  }

  @Property(tries = 25, seed = "20261225")
  void records_equalThoseOfTheSdk(@ForAll long seed) {
    List<Call> calls = draw(seed);
    send(calls);
    List<String> ours = byScope();
    receiver.stored.clear();

    calls.forEach(this::emitWithSdk);

    // Its flush can end while its timer's export is still on the way.
    sdk.forceFlush().join(1, MINUTES);
    await().pollDelay(Duration.ZERO).until(() -> receiver.records().size() == calls.size());
    assertThat(ours).isEqualTo(byScope());
  }

  private static List<Call> draw(long seed) {
    Draw draw = new Draw(seed);
    List<Call> calls = new ArrayList<>();
    Map<String, String> labels = Map.of();
    TraceContext trace = null;
    for (int i = draw.random.nextInt(12); i >= 0; i--) {
      labels = draw.random.nextBoolean() ? labels : draw.pairs("l", draw::text);
      trace = draw.random.nextBoolean() ? trace : draw.trace();
      calls.add(
          new Call(
              draw.random.nextInt(3) == 0 ? "db.pool" : "checkout",
              draw.severity(),
              draw.time(),
              draw.message(),
              draw.pairs("f", () -> draw.value(3)),
              labels,
              trace));
    }
    return calls;
  }

  private void send(List<Call> calls) {
    receiver.stored.clear();
    for (Call call : calls) {
      EntryBuilder entry =
          client.logger(call.topic).at(call.severity).timestamp(call.time).trace(call.trace);
      call.fields.forEach(entry::field);
      call.labels.forEach(entry::label);
      entry.log(call.message);
    }
    client.flush().block();
  }

  private static Call read(String scope, LogRecord record) {
    Severity severity = Severity.valueOf(record.getSeverityText());
    assertThat(record.getSeverityNumberValue()).isEqualTo(SEVERITY_NUMBERS[severity.ordinal()]);
    Map<String, Object> fields = Plain.of(record.getAttributesList());
    Map<String, String> labels = new HashMap<>();
    List.copyOf(fields.keySet()).stream()
        .filter(key -> key.startsWith("l"))
        .forEach(key -> labels.put(key, (String) fields.remove(key)));
    return new Call(
        scope,
        severity,
        Instant.ofEpochSecond(0, record.getTimeUnixNano()),
        (String) Plain.of(record.getBody()),
        fields,
        labels,
        record.getTraceId().isEmpty()
            ? null
            : TraceContext.of(
                HexFormat.of().formatHex(record.getTraceId().toByteArray()),
                HexFormat.of().formatHex(record.getSpanId().toByteArray()),
                record.getFlags() == 1));
  }

  /** The SDK groups records by scope and sorts their attributes, so neither order counts. */
  private List<String> byScope() {
    return receiver.stored.stream()
        .flatMap(request -> request.getResourceLogs(0).getScopeLogsList().stream())
        .flatMap(
            scope ->
                scope.getLogRecordsList().stream()
                    .map(record -> scope.getScope() + withSortedAttributes(record).toString()))
        .sorted()
        .toList();
  }

  private static LogRecord withSortedAttributes(LogRecord record) {
    List<KeyValue> sorted =
        record.getAttributesList().stream().sorted(Comparator.comparing(KeyValue::getKey)).toList();
    return record.toBuilder().clearAttributes().addAllAttributes(sorted).build();
  }

  private void emitWithSdk(Call call) {
    LogRecordBuilder record =
        sdk.get(call.topic)
            .logRecordBuilder()
            .setTimestamp(call.time)
            .setObservedTimestamp(call.time)
            .setSeverity(
                io.opentelemetry.api.logs.Severity.values()[
                    SEVERITY_NUMBERS[call.severity.ordinal()]])
            .setSeverityText(call.severity.name())
            .setBody(call.message);
    call.fields.forEach(
        (key, value) -> record.setAttribute(AttributeKey.valueKey(key), valueOf(value)));
    call.labels.forEach(record::setAttribute);
    if (call.trace != null) {
      SpanContext span =
          SpanContext.create(
              call.trace.traceId(),
              call.trace.spanId(),
              call.trace.sampled() ? TraceFlags.getSampled() : TraceFlags.getDefault(),
              TraceState.getDefault());
      record.setContext(Context.root().with(Span.wrap(span)));
    }
    record.emit();
  }

  private static Value<?> valueOf(@Nullable Object value) {
    if (value instanceof Map<?, ?> map) {
      Map<String, Value<?>> members = new LinkedHashMap<>();
      map.forEach((key, member) -> members.put((String) key, valueOf(member)));
      return Value.of(members);
    } else if (value instanceof List<?> list) {
      return Value.of(list.stream().<Value<?>>map(EncodingTest::valueOf).toList());
    } else if (value instanceof String text) {
      return Value.of(text);
    } else if (value instanceof Long integer) {
      return Value.of(integer.longValue());
    } else if (value instanceof Double real) {
      return Value.of(real.doubleValue());
    }
    return value instanceof Boolean truth ? Value.of(truth.booleanValue()) : Value.empty();
  }
}
