package dev.sluice.otlp;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.emulator.LoggingEmulator;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;

/** One client writes both to the API and through a model of the collector's exporter. */
class GoogleProfileTest {
  private final Receiver receiver = new Receiver(Receiver.Protocol.HTTP);
  private final LoggingEmulator api = LoggingEmulator.start();
  private final LogClient client =
      LogClient.builder("orders")
          .environment(environment())
          .level(Severity.TRACE)
          .reportErrorsWithoutCause(true)
          .flushOnExit(false)
          .build();

  @AfterProperty
  void close() {
    client.close();
    api.close();
    receiver.close();
  }

  @Property(tries = 100, seed = "20261225")
  void exporter_makesTheEntryThatTheApiGets(@ForAll long seed) throws IOException {
    Draw draw = new Draw(seed);
    api.clear();
    receiver.stored.clear();

    call(draw).log(draw.message());
    client.flush().block();

    assertThat(GoogleCloudExporter.export(receiver.stored))
        .containsExactly(
            api.entries().get(0).toBuilder()
                .clearInsertId()
                .clearResource()
                .clearReceiveTimestamp()
                .build());
  }

  @Example
  void logOfAnotherProject_getsAResourceOfItsOwn() throws IOException {
    client.logger("t").atInfo().log("before");
    client.logger("t").atInfo().logName("projects/vault/logs/audit").log("elsewhere");
    client.logger("t").atInfo().logName("folders/42/logs/audit").log("not carried");
    client.flush().block();

    assertThat(GoogleCloudExporter.export(receiver.stored))
        .extracting(LogEntry::getLogName)
        .containsExactlyInAnyOrder(
            "projects/demo/logs/orders", "projects/vault/logs/audit", "projects/demo/logs/audit");
  }

  @Example
  void labels_cannotSteerTheExporter() throws IOException {
    client
        .logger("t")
        .atInfo()
        .label("gcp.log_name", "mine")
        .label("_gcp.log_name", "too")
        .label("", "none")
        .log("m");
    client.flush().block();

    LogEntry entry = GoogleCloudExporter.export(receiver.stored).get(0);
    assertThat(entry.getLogName()).isEqualTo("projects/demo/logs/orders");
    assertThat(entry.getLabelsMap())
        .isEqualTo(Map.of("_gcp.log_name_", "mine", "_gcp.log_name", "too", "_", "none"));
  }

  @Example
  void protobufPayload_arrivesAsItsTypeAndItsBytes() throws IOException {
    String type = "type.googleapis.com/google.cloud.audit.AuditLog";
    Any payload =
        Any.newBuilder().setTypeUrl(type).setValue(ByteString.copyFromUtf8(":\u0001s")).build();

    client.logger("t").atInfo().protoPayload(payload).log("");
    client.flush().block();

    var fields = GoogleCloudExporter.export(receiver.stored).get(0).getJsonPayload().getFieldsMap();
    assertThat(fields.get("@type").getStringValue()).isEqualTo(type);
    assertThat(fields.get("value").getStringValue()).isEqualTo("OgFz");
  }

  private Map<String, String> environment() {
    Map<String, String> variables = new HashMap<>(api.environment());
    variables.put("GOOGLE_CLOUD_PROJECT", "demo");
    variables.put("LOG_DESTINATION", "stackdriver,otlp");
    variables.put("OTEL_EXPORTER_OTLP_TIMEOUT", "0");
    variables.put("LOG_OTLP_PROFILE", "google");
    variables.put("OTEL_EXPORTER_OTLP_ENDPOINT", receiver.url());
    return variables;
  }

  private EntryBuilder call(Draw draw) {
    Random random = draw.random;
    EntryBuilder entry =
        client.logger("t").at(draw.severity()).timestamp(draw.time()).trace(draw.trace());
    draw.pairs("f", () -> draw.value(2)).forEach(entry::field);
    draw.pairs("l", draw::text).forEach(entry::label);
    Stream.<Runnable>of(
            () -> entry.logName("audit/eu"),
            () -> entry.cause(new IllegalStateException(draw.text())),
            () -> entry.sourceLocation(new SourceLocation(draw.text(), draw.size(), draw.text())),
            () -> entry.httpRequest(request(draw)),
            entry::textPayload)
        .filter(part -> random.nextInt(4) == 0)
        .forEach(Runnable::run);
    return entry;
  }

  private static HttpRequestInfo request(Draw draw) {
    return HttpRequestInfo.builder()
        .method(draw.text())
        .url(draw.text())
        .protocol(draw.text())
        .status(draw.random.nextInt(600))
        .requestBytes(draw.size())
        .responseBytes(draw.size())
        .latency(Duration.ofNanos(draw.size()))
        .userAgent(draw.text())
        .referer(draw.text())
        .remoteIp(draw.text())
        .serverIp(draw.text())
        .cacheLookup(draw.random.nextBoolean())
        .cacheHit(draw.random.nextBoolean())
        .cacheValidatedWithOriginServer(draw.random.nextBoolean())
        .cacheFillBytes(draw.size())
        .build();
  }
}
