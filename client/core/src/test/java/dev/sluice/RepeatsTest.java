package dev.sluice;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.internal.level.Sampler;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A second may end in the middle of a test, so those with a real client count sums. */
class RepeatsTest {
  private static final int CALLS = 2000;

  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void sampler_admitsTheLimitForOneSecondFromTheFirstCall_andSparesAllOtherStatements() {
    AtomicLong clock = new AtomicLong(MILLISECONDS.toNanos(875));
    Sampler sampler = new Sampler(Sampler.Rate.ALL, 3, clock::get);
    long storm = Sampler.keyOf(Severity.ERROR, "db", "query 1 failed", null);

    for (int second = 0; second < 2; second++) {
      assertThat(IntStream.range(0, 8).filter(call -> tick(clock) && sampler.admits(storm)))
          .containsExactly(0, 1, 2);
    }
    IntStream.range(0, 3).forEach(call -> sampler.admits(storm));

    assertThat(sampler.isAtLimit(Sampler.keyOf(Severity.ERROR, "db", "query 77 failed", null)))
        .isTrue();
    assertThat(
            LongStream.range(0, 100_000)
                .map(i -> Sampler.keyOf(Severity.ERROR, "db" + i, "query 1 failed", null))
                .filter(sampler::isAtLimit))
        .isEmpty();
  }

  @Test
  void sampler_countsExactlyUnderContention() {
    Sampler sampler = new Sampler(Sampler.Rate.ALL, 1000, () -> 0);

    assertThat(IntStream.range(0, 200_000).parallel().filter(i -> sampler.admits(i % 2)).count())
        .isEqualTo(2000);
  }

  @Test
  void storm_isLimited_andEveryCallLeftOutIsToldWithoutAClose() {
    LogClient client = recorder.client(builder -> builder.limitRepeats(5).level(Severity.ERROR));
    ReactiveLogger log = client.logger("db");

    for (int i = 0; i < CALLS; i++) {
      log.atError().cause(new IllegalStateException()).log("query " + i + " failed");
    }
    log.atError().cause(new IOException()).log("query 1 failed");
    log.atError().cause(new IllegalStateException()).deliver("query 1 failed").block();

    long leftOut = client.stats().sampledOut();
    await().until(() -> told() == leftOut);
    assertThat(leftOut).isGreaterThan(CALLS / 2);
    assertThat(of("db")).hasSize((int) (CALLS + 2 - leftOut));
    assertThat(of("db").subList(0, 5)).last().returns("query 4 failed", EntryView::message);
    assertThat(of("db")).filteredOn(entry -> entry.message().equals("query 1 failed")).hasSize(3);
    assertThat(of("sluice").get(0).fields())
        .containsEntry("logger", "db")
        .containsEntry("exception", "java.lang.IllegalStateException");
  }

  @Test
  void close_tellsTheLastCount_redactedAsTheStatementsLoggerWould() {
    LogClient client = recorder.client(builder -> builder.limitRepeats(1));
    ReactiveLogger log =
        client.logger("mail").withRedaction(Redaction.none().patterns(Sensitive.EMAIL));

    for (int i = 0; i < CALLS; i++) {
      log.atInfo().write("no mailbox for ann.lee7@example.com").block();
    }
    client.close();

    assertThat(told()).isPositive().isEqualTo(client.stats().sampledOut());
    assertThat(of("sluice").get(0).fields().get("statement").toString())
        .startsWith("no mailbox for ")
        .doesNotContain("ann");
  }

  @Test
  void callThatIsLeftOut_readsNothing_butRaisesItsWorksSeverity() {
    LogClient client = recorder.client(builder -> builder.limitRepeats(1));
    ReactiveLogger log = client.logger("db");
    AtomicInteger reads = new AtomicInteger();
    Object value =
        new Object() {
          @Override
          public String toString() {
            return "read " + reads.incrementAndGet();
          }
        };

    for (int i = 0; i < CALLS / 2; i++) {
      WorkLogging.of(client)
          .run(Work.named("w"), () -> log.atError().field("v", value).log("m {}", value));
      log.atError().field("v", value).write("m {}", value).block();
    }

    assertThat(reads.get()).isLessThan(CALLS / 10);
    assertThat(of("work")).hasSize(CALLS / 2).allMatch(entry -> entry.severity() == Severity.ERROR);
  }

  @Test
  void underALimit_valuesAreStillCopiedByTheEndOfTheCall() {
    ReactiveLogger log = recorder.logger(builder -> builder.limitRepeats(100));
    List<String> items = new ArrayList<>(List.of("kettle"));

    log.atInfo().field("items", items).log("now");
    var later = log.atInfo().field("items", items).write("later {}", items);
    items.clear();
    later.block();

    assertThat(recorder.messages()).containsExactly("now", "later [kettle]");
    assertThat(recorder.entries())
        .allMatch(entry -> entry.fields().get("items").equals(List.of("kettle")));
  }

  @ParameterizedTest
  @CsvSource({
    "LOG_REPEATS, 0",
    "LOG_REPEATS, many",
    "LOG_PRICE_PER_GIB, -1",
    "LOG_SAMPLE_SUCCESSFUL, 5",
    "LOG_SAMPLE_SUCCESSFUL, '0,05'",
    "LOG_SAMPLE_SUCCESSFUL, NaN",
    "LOG_SLOW_AFTER, 5",
    "LOG_FOLD_STACK_TRACES, some"
  })
  void badVariable_failsAtStartWithItsName(String variable, String value) {
    assertThatThrownBy(() -> Recorder.builder(Map.of(variable, value)).build())
        .hasMessageStartingWith(variable);
  }

  private static boolean tick(AtomicLong clock) {
    return clock.addAndGet(MILLISECONDS.toNanos(125)) > 0;
  }

  private long told() {
    return of("sluice").stream().mapToLong(entry -> (Long) entry.fields().get("leftOut")).sum();
  }

  private List<EntryView> of(String topic) {
    return recorder.entries().stream().filter(entry -> entry.topic().equals(topic)).toList();
  }
}
