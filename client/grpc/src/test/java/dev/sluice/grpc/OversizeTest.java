package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class OversizeTest {
  private static final String MEGABYTE = "😀".repeat(250_000);

  @RegisterExtension final Backend backend = new Backend();

  private static Named<Consumer<EntryBuilder>> call(String name, Consumer<EntryBuilder> call) {
    return Named.of(name, call);
  }

  static Stream<Named<Consumer<EntryBuilder>>> calls() {
    return Stream.of(
        call("message", entry -> entry.log(MEGABYTE)),
        call("text", entry -> entry.textPayload().log(MEGABYTE)),
        call(
            "nested map",
            entry ->
                entry.field("map", Map.of("a", Map.of("b", MEGABYTE, "c", MEGABYTE))).log("big")),
        call("numbers", entry -> entry.field("list", new double[200_000]).log("big")),
        call(
            "stack trace",
            entry ->
                entry
                    .cause(
                        IntStream.range(0, 100)
                            .mapToObj(i -> new Exception())
                            .reduce((a, b) -> new Exception(MEGABYTE, a))
                            .orElseThrow())
                    .log("big")),
        call(
            "labels",
            entry -> {
              IntStream.range(0, 100).forEach(i -> entry.label(i + MEGABYTE, MEGABYTE));
              entry.log("big");
            }),
        call(
            "fields",
            entry -> {
              IntStream.range(0, 5000)
                  .forEach(i -> entry.field(i + "k".repeat(400), "v".repeat(400)));
              entry.log("big");
            }));
  }

  @ParameterizedTest
  @MethodSource("calls")
  void oversizeEntry_arrivesCutAndMarked_withItsBatch(Consumer<EntryBuilder> call) {
    LogClient client = backend.client(b -> b.flushInterval(NEVER));
    ReactiveLogger log = client.logger("t");
    IntStream.range(0, 99).forEach(i -> log.atInfo().log("small"));

    call.accept(log.atWarning().trace(TraceContext.random()));
    client.flush().block();

    assertThat(backend.emulator.entries()).hasSize(100);
    LogEntry big = backend.emulator.entries(entry -> !entry.getTrace().isEmpty()).get(0);
    assertThat(big.getSeverity()).isEqualTo(LogSeverity.WARNING);
    assertThat(big.getLabelsOrDefault("sluice_truncated", "")).isEqualTo("true");
    assertThat(big.getSerializedSize()).isGreaterThan(100_000);
    assertThat(big.toByteString().toStringUtf8().contains("😀\ufffd…"))
        .as("cut inside a character")
        .isFalse();
  }

  @Test
  void manyLargeEntries_makeRequestsUnderTheLimit() {
    LogClient client = backend.client(b -> b.flushInterval(NEVER).maxQueuedBytes(1L << 30));

    IntStream.range(0, 60).forEach(i -> client.logger("t").atInfo().log("€".repeat(80_000)));
    client.flush().block();

    assertThat(backend.emulator.calls()).allMatch(call -> call.bytes() < 10 << 20);
    assertThat(client.stats().delivered()).isEqualTo(60);
  }

  @Test
  void deepestValue_andBrokenUnicode_stillParse() {
    Object deep = "\udc00 core";
    for (int level = 0; level < 1000; level++) {
      deep = Map.of("in\ud800", deep);
    }

    backend.client(b -> b).logger("t").atInfo().field("deep", deep).deliver("a\ud800b").block();

    assertThat(backend.messages()).containsExactly("a\ufffdb");
  }

  /** Logs 2 GB of distinct text at a server that never answers. */
  public static final class Flood {
    public static void main(String[] arguments) {
      LogClient client =
          LogClient.builder("orders").maxQueuedBytes(8 << 20).flushOnExit(false).build();
      long most = 0;
      for (int i = 0; i < 10_000; i++) {
        client.logger("t").atError().log(i + "x".repeat(200_000));
        most = Math.max(most, client.stats().pendingBytes());
      }
      System.out.println(most);
    }
  }

  @Test
  @Tag("slow")
  void stalledServer_leavesASmallHeapWithinTheBudget() throws InterruptedException {
    backend.emulator.reply(Reply.hang());

    try (ChildJvm child =
        ChildJvm.start(
            List.of("-Xmx48m", "-XX:+ExitOnOutOfMemoryError"),
            Flood.class,
            backend.emulator.environment())) {
      assertThat(Long.parseLong(child.readLine())).isBetween(7L << 20, 8L << 20);
    }
  }
}
