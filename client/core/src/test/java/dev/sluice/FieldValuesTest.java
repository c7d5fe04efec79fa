package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.google.protobuf.Timestamp;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.AbstractList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class FieldValuesTest {
  enum Colour {
    RED
  }

  record Line(
      @JsonProperty("sku") String id,
      @JsonIgnore String secret,
      Instant at,
      Optional<Integer> count) {}

  /** Has one good property, one that throws, and a cycle. */
  public static final class Wayward {
    public String getName() {
      return "fine";
    }

    public String getBroken() {
      throw new IllegalStateException();
    }

    public Wayward getSelf() {
      return this;
    }
  }

  static final class Unprintable {
    @Override
    public String toString() {
      throw new StackOverflowError();
    }
  }

  @RegisterExtension final Recorder recorder = new Recorder();

  static Stream<Arguments> values() {
    return Stream.of(
        arguments(0.1f, 0.1),
        arguments('x', "x"),
        arguments(1L << 53, 1L << 53),
        arguments(Long.MAX_VALUE, "9223372036854775807"),
        arguments(Double.NaN, "NaN"),
        arguments(Float.NEGATIVE_INFINITY, "-Infinity"),
        arguments(new BigDecimal("19.99"), 19.99),
        arguments(new BigDecimal("0.12345678901234567890"), "0.12345678901234567890"),
        arguments(BigInteger.TWO.pow(1_000_000), "[number of 1000001 bits]"),
        arguments(Colour.RED, "RED"),
        arguments(Optional.of("some"), "some"),
        arguments(Optional.empty(), null),
        arguments(OptionalInt.of(3), 3L),
        arguments(new AtomicLong(4), 4L),
        arguments(Instant.EPOCH, "1970-01-01T00:00:00Z"),
        arguments(Duration.ofMillis(1500), "PT1.5S"),
        arguments(new UUID(0, 1), "00000000-0000-0000-0000-000000000001"),
        arguments(Path.of("a", "b"), "a/b"),
        arguments(new byte[] {1, 2, 3}, "AQID"),
        arguments(new int[][] {{1}, {2}}, List.of(List.of(1L), List.of(2L))),
        arguments(Collections.singletonMap(null, null), Collections.singletonMap("null", null)),
        arguments(
            new Line("a-1", "hidden", Instant.EPOCH, Optional.of(2)),
            Map.of("sku", "a-1", "at", "1970-01-01T00:00:00Z", "count", 2L)),
        arguments(Timestamp.newBuilder().setSeconds(1).build(), "1970-01-01T00:00:01Z"),
        arguments(
            com.google.protobuf.Api.newBuilder()
                .setName("orders")
                .addMethods(com.google.protobuf.Method.newBuilder().setRequestStreaming(true))
                .build(),
            Map.of("name", "orders", "methods", List.of(Map.of("requestStreaming", true)))),
        arguments(
            new Wayward(),
            Map.of(
                "name",
                "fine",
                "broken",
                "[unreadable: java.lang.IllegalStateException]",
                "self",
                "[cycle]")),
        arguments(
            List.of(1, new Unprintable()),
            List.of(1L, "[unreadable: java.lang.StackOverflowError]")),
        arguments(new IOException("disk"), "java.io.IOException: disk"),
        arguments(Flux.never(), "FluxNever"));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("values")
  void value_takesItsJsonForm(Object value, Object expected) {
    assertThat(logged(value)).isEqualTo(expected);
  }

  @Test
  void mutableValue_isLoggedAsItWasAtTheCall() {
    Map<String, Object> cart = new HashMap<>(Map.of("items", 1));
    Mono<Void> write = recorder.logger().atInfo().field("cart", cart).write("{}", cart);
    cart.put("items", 2);
    write.block();

    EntryView entry = recorder.only();
    assertThat(entry.fields()).isEqualTo(Map.of("cart", Map.of("items", 1L)));
    assertThat(entry.message()).isEqualTo("{items=1}");
  }

  @Test
  void queuedEntry_holdsNoneOfTheCallersObjects() {
    ReactiveLogger log = recorder.logger(b -> b.flushInterval(Duration.ofMinutes(5)));
    Exception argument = new Exception("big");
    WeakReference<Object> reference = new WeakReference<>(argument);
    log.atInfo().field("list", List.of(argument)).cause(argument).log("{}", List.of(argument));
    argument = null;

    await()
        .until(
            () -> {
              System.gc();
              return reference.get() == null;
            });
    assertThat(recorder.received()).isEmpty();
  }

  @Test
  void cycle_isMarkedWhereItCloses() {
    Map<String, Object> map = new HashMap<>(Map.of("a", 1));
    map.put("self", List.of(map));

    assertThat(logged(map)).isEqualTo(Map.of("a", 1L, "self", List.of("[cycle]")));
  }

  @Test
  void deepNesting_endsAtTwentyLevels() {
    Object deep = "core";
    for (int i = 0; i < 1000; i++) {
      deep = List.of(deep);
    }
    assertThat(logged(deep).toString()).isEqualTo("[".repeat(20) + "[too deep]" + "]".repeat(20));
  }

  @Test
  void endlessCollection_isReadOnlyUpToTheLimit() {
    AtomicInteger reads = new AtomicInteger();
    List<Integer> endless =
        new AbstractList<>() {
          @Override
          public Integer get(int index) {
            return reads.incrementAndGet();
          }

          @Override
          public int size() {
            return Integer.MAX_VALUE;
          }
        };
    Iterable<Integer> iterable = endless::iterator;

    assertThat(logged(endless).toString()).startsWith("[1, 2, 3").endsWith("[truncated]]");
    assertThat(logged(iterable).toString()).endsWith("[truncated]]");
    recorder.logger().atInfo().log("{}", endless);

    assertThat(recorder.only().message()).endsWith("[truncated]");
    assertThat(reads).hasValueLessThan(100_000);
  }

  @Test
  void sharedSubtrees_costTheLimitAndNotTheirExpansion() {
    Object tree = "leaf";
    for (int i = 0; i < 19; i++) {
      tree = Collections.nCopies(100, tree);
    }
    assertThat(logged(tree).toString()).hasSizeLessThan(250_000).contains("[truncated]");
  }

  @Test
  void keysThatPrintAlike_bothStay() {
    assertThat((Map<?, ?>) logged(Map.of(1, "number", "1", "text"))).hasSize(2);
  }

  @Test
  void omitEmptyValues_leavesOutMembersButNotItems() {
    recorder
        .logger(b -> b.omitEmptyValues(true))
        .atInfo()
        .field("none", null)
        .field("text", "")
        .field("zero", 0)
        .field("nested", Map.of("list", List.of()))
        .field("items", List.of(""))
        .log("sparse");

    assertThat(recorder.only().fields()).isEqualTo(Map.of("zero", 0L, "items", List.of("")));
  }

  /** Also checks that the neighbouring field is unharmed. */
  private Object logged(Object value) {
    recorder.logger().atInfo().field("value", value).field("neighbour", 7).log("value");
    Map<String, Object> fields = recorder.only().fields();
    // Not the whole map: AssertJ takes exponential time to print a deep one.
    assertThat(fields.keySet()).containsExactly("value", "neighbour");
    assertThat(fields.get("neighbour")).isEqualTo(7L);
    return fields.get("value");
  }
}
