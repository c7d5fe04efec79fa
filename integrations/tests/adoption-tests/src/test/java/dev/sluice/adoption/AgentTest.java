package dev.sluice.adoption;

import static org.assertj.core.api.Assertions.assertThat;

import com.example.agent.Traced;
import com.sun.net.httpserver.HttpServer;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.testing.ChildJvm;
import java.io.File;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Sluice beside the OpenTelemetry agent, which prints each span to standard error. */
class AgentTest {
  /** The groups are the span's name, its trace and its id. */
  private static final Pattern SPAN = Pattern.compile("'(.*)' : (\\w{32}) (\\w{16}) [A-Z]+ ");

  @Test
  void entries_haveTheAgentsSpan_andOurOwnCallsHaveNone() throws Exception {
    AtomicInteger lookups = new AtomicInteger();
    HttpServer metadata =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    metadata.createContext(
        "/",
        exchange -> {
          lookups.incrementAndGet();
          exchange.getResponseHeaders().add("Metadata-Flavor", "Google");
          exchange.sendResponseHeaders(404, -1);
          exchange.close();
        });
    metadata.start();
    List<String> jars = new ArrayList<>(Stack.AGENT.classPath(true));
    String agent = jars.stream().filter(jar -> jar.contains("javaagent")).findFirst().orElseThrow();
    jars.remove(agent);
    try (LoggingEmulator emulator = LoggingEmulator.start()) {
      Map<String, String> environment = new HashMap<>(emulator.environment());
      environment.put("GCE_METADATA_HOST", "127.0.0.1:" + metadata.getAddress().getPort());
      environment.put("NO_GCE_CHECK", "false");
      environment.put("OTEL_TRACES_EXPORTER", "console");
      environment.put("OTEL_METRICS_EXPORTER", "none");
      environment.put("OTEL_LOGS_EXPORTER", "none");
      List<String> command =
          List.of(
              "-XX:TieredStopAtLevel=1",
              "-javaagent:" + agent,
              "-cp",
              String.join(File.pathSeparator, jars),
              Traced.class.getName());

      List<MatchResult> spans;
      try (ChildJvm service = ChildJvm.start(command, environment)) {
        assertThat(service.awaitExit(Duration.ofMinutes(3))).as(service::errors).isZero();
        spans = SPAN.matcher(service.errors()).results().toList();
      }

      assertThat(lookups).hasPositiveValue();
      assertThat(spans).extracting(span -> span.group(1)).containsExactly("GET /stock");
      assertThat(emulator.entries())
          .hasSize(3)
          .allSatisfy(
              entry -> {
                assertThat(entry.getTrace()).endsWith("/" + spans.get(0).group(2));
                assertThat(entry.getSpanId()).isEqualTo(spans.get(0).group(3));
                assertThat(entry.getJsonPayload().getFieldsMap())
                    .doesNotContainKeys("trace_id", "span_id", "trace_flags");
              });
    } finally {
      metadata.stop(0);
    }
  }
}
