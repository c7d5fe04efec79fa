package dev.sluice.internal.value;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.sluice.internal.mapper.JacksonMapper;
import dev.sluice.redact.Redactable;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Jackson is the judge of the short way. */
class PlainRecordsTest {
  private static final ValueReader READER = ValueReader.hiding(Set.of(), new JacksonMapper());

  record Leaves(
      boolean on,
      int count,
      long large,
      double real,
      Long boxed,
      String text,
      BigDecimal price,
      Instant at,
      UUID id,
      DayOfWeek day) {}

  record Node(String URL, List<Node> children, Set<String> tags) {}

  record Failing(int good, String bad) {
    @Override
    public String bad() {
      throw new IllegalStateException();
    }
  }

  record Card(String number) implements Redactable {
    @Override
    public Object redacted() {
      return new Card("****");
    }
  }

  record Login(String name, String password, Card card) {
    @Override
    public String toString() {
      return "name=" + name + ", password=***, card=" + card;
    }
  }

  record Ignoring(@JsonIgnore String secret, int shown) {}

  record Computing(int count) {
    public boolean isEmpty() {
      return count == 0;
    }
  }

  enum Coded {
    ONE;

    @JsonValue
    int code() {
      return 1;
    }
  }

  record HoldsOthers(List<Ignoring> items, Coded coded) {}

  record Timed(LocalDateTime at) {}

  static Stream<Object> plain() {
    Node cycle = new Node("c", new ArrayList<>(), Set.of());
    cycle.children().add(cycle);
    return Stream.of(
        new Leaves(
            true,
            1,
            Long.MAX_VALUE,
            Double.NaN,
            null,
            "é",
            new BigDecimal("1.10"),
            Instant.ofEpochMilli(1500),
            new UUID(1, 2),
            DayOfWeek.MONDAY),
        new Leaves(false, -1, 7, 0.1, 2L, null, new BigDecimal("1e400"), Instant.MIN, null, null),
        new Node("a", Arrays.asList(null, new Node("b", List.of(), Set.of("x"))), null),
        Named.of("cycle", cycle),
        Named.of("failing", new Failing(1, "")),
        new Login("ann", "hunter2", new Card("4111")));
  }

  static Stream<Object> others() {
    return Stream.of(
        new Ignoring("s", 1),
        new Computing(0),
        new HoldsOthers(List.of(), Coded.ONE),
        new Timed(null));
  }

  @ParameterizedTest
  @MethodSource("plain")
  void plainRecord_isWhatJacksonMakesOfIt(Object value) {
    SnapshotBuilder ours = new ValueWalker(READER.printer(), READER.mapper());
    SnapshotBuilder jacksons = new ValueWalker(READER.printer(), READER.mapper());

    assertThat(
            JsonValues.asJson(
                ours.build(() -> assertThat(PlainRecords.walk(value, ours)).isTrue())))
        .isEqualTo(JsonValues.asJson(jacksons.build(() -> READER.mapper().write(value, jacksons))));
  }

  @ParameterizedTest
  @MethodSource("others")
  void anyOtherRecord_isLeftToJackson(Object value) {
    assertThat(PlainRecords.walk(value, new ValueWalker(READER.printer(), READER.mapper())))
        .isFalse();
  }

  @Test
  void instants_printAsTheJdkDoes() {
    Random random = new Random(16);
    for (int round = 0; round < 20_000; round++) {
      int unit = (int) Math.pow(10, random.nextInt(10));
      Instant time =
          Instant.ofEpochSecond(
              random.nextLong(-1_000_000_000L, 260_000_000_000L),
              random.nextInt(1_000_000_000) / unit * unit);

      assertThat(InstantText.print(time)).isEqualTo(time.toString());
    }
  }
}
