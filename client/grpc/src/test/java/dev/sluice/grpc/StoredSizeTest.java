package dev.sluice.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.LogVolume;
import dev.sluice.ReactiveLogger;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.LoggingEmulator;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** Holds {@code volume()} to the size that protobuf gives for what the service has stored. */
class StoredSizeTest {
  private final Random random = new Random(5);

  @Test
  void estimateOfEachKindOfEntry_isWithinFivePercent() {
    LogContext request = LogContext.empty().withTrace(TraceContext.random()).withRequestId("abc-1");
    HttpRequestInfo http =
        HttpRequestInfo.builder()
            .method("GET")
            .url("https://shop.example/orders/7")
            .status(200)
            .responseBytes(912)
            .latency(Duration.ofMillis(48))
            .remoteIp("203.0.113.9")
            .build();
    List<Consumer<ReactiveLogger>> kinds =
        List.of(
            log -> log.atInfo().log("m"),
            log -> log.atInfo().context(request).log("m {}", random.nextLong()),
            log -> log.atInfo().field("text", "注".repeat(random.nextInt(2000))).log("m"),
            log ->
                log.atInfo().field("numbers", Collections.nCopies(random.nextInt(99), 1)).log("m"),
            log ->
                log.atInfo().field("map", Map.of("a", List.of(true, ""), "b", Map.of())).log("m"),
            log -> log.atError().cause(new IllegalStateException("broken")).log("m"),
            log -> log.atInfo().textPayload().field("k", 1).log("m"),
            log ->
                log.atInfo().context(request).logName("orders_requests").httpRequest(http).log("m"),
            log ->
                log.atInfo()
                    .operation(Operation.of("17", "checkout"))
                    .sourceLocation(new SourceLocation("Shop.java", 41, "shop.Shop.pay"))
                    .log("m"));

    try (LoggingEmulator emulator = LoggingEmulator.start();
        LogClient client =
            LogClient.builder("orders").environment(emulator.environment()).build()) {
      for (int kind = 0; kind < kinds.size(); kind++) {
        for (int i = 0; i < 500; i++) {
          kinds.get(kind).accept(client.logger("kind" + kind));
        }
      }
      client.flush().block();

      List<LogVolume.Statement> statements = client.volume().statements();
      assertThat(statements).hasSameSizeAs(kinds);
      for (LogVolume.Statement statement : statements) {
        long stored =
            emulator.entries(entry -> topicOf(entry).equals(statement.logger())).stream()
                .mapToLong(LogEntry::getSerializedSize)
                .sum();
        assertThat(statement.bytes()).as(statement.logger()).isCloseTo(stored, withinPercentage(5));
      }
    }
  }

  private static String topicOf(LogEntry entry) {
    return entry.hasJsonPayload()
        ? entry.getJsonPayload().getFieldsOrThrow("topic").getStringValue()
        : entry.getLabelsOrThrow("topic");
  }
}
