package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.testing.ChildJvm;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Fills a queue behind a stalled destination, in a JVM of its own, and reads the live heap. */
class HeapBoundTest {
  public record Line(int id, List<String> tags) {}

  private static final int QUEUE_BYTES = 8 << 20;

  /** Text that no other entry shares, with two bytes for each character. */
  private static String fresh(int n) {
    return "é€" + n;
  }

  private static <T> List<T> twenty(java.util.function.IntFunction<T> item) {
    return IntStream.range(0, 20).mapToObj(item).toList();
  }

  private static Map<String, ObjIntConsumer<EntryBuilder>> shapes() {
    Map<String, ObjIntConsumer<EntryBuilder>> shapes = new LinkedHashMap<>();
    shapes.put("bare", (entry, n) -> entry.log("constant"));
    shapes.put("text", (entry, n) -> entry.field("k", fresh(n).repeat(50)).log(fresh(n)));
    shapes.put(
        "keys",
        (entry, n) -> {
          twenty(i -> entry.field(fresh(n + i), 1000 + i).label("k" + n + i, fresh(i)));
          entry.log("");
        });
    shapes.put(
        "records", (entry, n) -> entry.field("k", twenty(i -> new Line(n, List.of()))).log(""));
    shapes.put(
        "maps", (entry, n) -> entry.field("k", twenty(i -> Map.of(fresh(i), Map.of()))).log(""));
    shapes.put(
        "wide map",
        (entry, n) ->
            entry
                .field(
                    "k",
                    IntStream.range(0, n % 200)
                        .boxed()
                        .collect(
                            java.util.stream.Collectors.toMap(HeapBoundTest::fresh, i -> i + 0.5)))
                .log(""));
    shapes.put(
        "arrays",
        (entry, n) -> entry.field("k", twenty(i -> new long[] {1000L + n, 1000L + i})).log(""));
    shapes.put(
        "context",
        (entry, n) ->
            entry
                .context(
                    LogContext.empty()
                        .withTrace(TraceContext.random().withTraceState("v=" + "s".repeat(400) + n))
                        .withRequestId(fresh(n))
                        .withField(fresh(n), fresh(n))
                        .withOperation(Operation.of(fresh(n), fresh(n))))
                .log(""));
    shapes.put(
        "details",
        (entry, n) ->
            entry
                .httpRequest(
                    HttpRequestInfo.builder()
                        .method(fresh(n))
                        .url(fresh(n))
                        .protocol(fresh(n))
                        .userAgent(fresh(n))
                        .referer(fresh(n))
                        .remoteIp(fresh(n))
                        .serverIp(fresh(n))
                        .latency(Duration.ofNanos(n + 1))
                        .build())
                .sourceLocation(new SourceLocation(fresh(n), n, fresh(n)))
                .resource(fresh(n), Map.of(fresh(n), fresh(n)))
                .insertId(fresh(n))
                .logName("folders/" + n + "/logs/l" + n)
                .log(""));
    return shapes;
  }

  /** Prints for each shape the live heap of a full queue, in hundredths of its bound. */
  public static final class Program {
    public static void main(String[] arguments) {
      for (int round = 0; round < 2; round++) { // The first loads classes and fills caches.
        Map<String, Long> percents = new LinkedHashMap<>();
        shapes().forEach((name, shape) -> percents.put(name, percentOfBound(shape)));
        System.out.println(percents);
      }
    }

    private static long percentOfBound(ObjIntConsumer<EntryBuilder> shape) {
      try (LogClient client =
          Recorder.builder(Map.of())
              .destination(Destination.of(batch -> Mono.never()))
              .maxQueuedBytes(QUEUE_BYTES)
              .maxBatchEntries(16)
              .shutdownTimeout(Duration.ZERO)
              .build()) {
        long before = liveHeap();
        for (int n = 0; n % 64 != 0 || client.stats().dropped() == 0; n++) {
          shape.accept(client.logger("t").atWarning(), n);
        }
        return (liveHeap() - before) * 100 / QUEUE_BYTES;
      }
    }

    private static long liveHeap() {
      System.gc();
      return java.lang.management.ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getCollectionUsage() != null)
          .mapToLong(pool -> pool.getCollectionUsage().getUsed())
          .sum();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"-XX:+UseCompressedOops", "-XX:-UseCompressedOops"})
  @Tag("slow")
  void fullQueue_holdsNoMoreHeapThanItsBound(String references) throws Exception {
    try (ChildJvm child =
        ChildJvm.start(
            List.of("-XX:+UseSerialGC", "-XX:MarkSweepDeadRatio=0", references),
            Program.class,
            Map.of())) {
      child.readLine();
      String result = child.readLine();
      assertThat(
              java.util.regex.Pattern.compile("=(-?\\d+)")
                  .matcher(result)
                  .results()
                  .map(percent -> Integer.parseInt(percent.group(1))))
          .as(result)
          .hasSize(shapes().size())
          // The sink's thread and its batch are measured too.
          .allMatch(percent -> percent > 40 && percent <= 102);
    }
  }

  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void entryOfManySmallValues_isCutToFitASmallQueue() {
    recorder
        .logger(b -> b.maxQueuedBytes(16_384))
        .atInfo()
        .field("k", Collections.nCopies(200, Map.of()))
        .log("many");

    assertThat(recorder.only().labels()).containsKey("sluice_truncated");
  }
}
