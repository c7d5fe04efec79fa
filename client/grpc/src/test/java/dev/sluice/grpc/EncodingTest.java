package dev.sluice.grpc;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.util.JsonFormat;
import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import dev.sluice.Severity;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.lifecycle.AfterProperty;

class EncodingTest {
  private static final String G = "logging.googleapis.com/";

  private final Backend backend = new Backend();
  private final ByteArrayOutputStream stdout = new ByteArrayOutputStream();
  private final LogClient client = buildClient();

  @AfterProperty
  void close() {
    backend.close();
  }

  @Property(tries = 500, seed = "20261221")
  void wireBytes_parseToWhatWasLogged(@ForAll long seed) {
    checkWire(new Random(seed));
  }

  @Property(tries = 300, seed = "20261221")
  void line_meansTheSameEntryAsTheWire(@ForAll long seed) throws IOException {
    checkLine(new Random(seed));
  }

  void checkWire(Random random) {
    Calls.Call call = Calls.draw(random, false);

    assertThat(send(call)).isEqualTo(call.expected());
  }

  void checkLine(Random random) throws IOException {
    LogEntry overGrpc = send(Calls.draw(random, true));

    assertThat(readAsAnAgentWould((ObjectNode) new ObjectMapper().readTree(stdout.toByteArray())))
        .isEqualTo(overGrpc);
  }

  private LogClient buildClient() {
    PrintStream original = System.out;
    System.setOut(new PrintStream(stdout));
    try {
      return backend.client(
          b ->
              b.level(Severity.TRACE)
                  .destination(CloudLogging.builder().build())
                  .destination(Destination.stdout(Format.google())));
    } finally {
      System.setOut(original);
    }
  }

  private LogEntry send(Calls.Call call) {
    backend.emulator.clear();
    stdout.reset();
    call.action().accept(client.logger("t").at(call.severity()));
    client.flush().block();
    return backend.emulator.entries().get(0).toBuilder().clearReceiveTimestamp().build();
  }

  /** Lifts the special keys out of the payload, and leaves the rest to protobuf's JSON parser. */
  private static LogEntry readAsAnAgentWould(ObjectNode line) throws IOException {
    ObjectNode entry = line.objectNode();
    JsonNode time = line.remove("timestamp");
    entry.put(
        "timestamp",
        Instant.ofEpochSecond(time.get("seconds").asLong(), time.get("nanos").asLong()).toString());
    entry.put(
        "logName",
        "projects/demo/logs/" + line.path(G + "logName").asText("orders").replace("/", "%2F"));
    line.remove(G + "logName");
    entry.set(
        "resource",
        requireNonNullElse(
            line.remove(G + "monitored_resource"),
            new ObjectMapper()
                .valueToTree(Map.of("type", "global", "labels", Map.of("project_id", "demo")))));
    for (String key :
        List.of(
            "severity",
            "httpRequest",
            G + "trace",
            G + "spanId",
            G + "trace_sampled",
            G + "insertId",
            G + "labels",
            G + "operation",
            G + "sourceLocation")) {
      entry.set(key.replace(G, ""), line.remove(key));
    }
    entry.set("jsonPayload", line);
    LogEntry.Builder parsed = LogEntry.newBuilder();
    JsonFormat.parser().merge(entry.toString(), parsed);
    return parsed.build();
  }
}
