package dev.sluice;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.sluice.context.LogContext;
import dev.sluice.internal.level.Sampler;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LevelsTest {
  private static final String RULES =
      "INFO;DEBUG:{db};TRACE:{http:client,server,proxy};WARN:{:retry};OFF:{db.pool-2}";

  @RegisterExtension final Recorder recorder = new Recorder();

  @ParameterizedTest
  @CsvSource({
    "shop,,INFO",
    "db,,DEBUG",
    "db.query,,DEBUG",
    "dbx,,INFO",
    "db.pool-2.idle,,",
    "http,,INFO",
    "http,proxy,TRACE",
    "http.2,client,TRACE",
    "shop,retry,WARNING",
    "db,retry,DEBUG"
  })
  void lowestSeverity_followsTopicThenScopeThenDefault(
      String topic, String scope, Severity expected) {
    assertThat(lowest(recorder.client(b -> b.level(RULES)).logger(topic).withScope(scope)))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "warning|WARNING",
        "DEBUG:{db}|INFO;DEBUG:{db}",
        "ERROR;debug;|DEBUG",
        "fatal ; Trace : { a : b , c }|CRITICAL;TRACE:{a:b};TRACE:{a:c}",
        "DEBUG:{com.acme.*}|INFO;DEBUG:{com.acme}",
        "never|OFF",
        "DEBUG:{any}|DEBUG",
        "WARN:{any:any};DEBUG:{db:any};TRACE:{any:retry}|WARNING;DEBUG:{db};TRACE:{:retry}",
        "always;UNSET:{db}|TRACE;TRACE:{db}"
      })
  void rules_areReadAsPeopleMeanThem(String typed, String meant) {
    assertThat(recorder.client(b -> b.level(typed)).levels().get()).isEqualTo(meant);
  }

  @ParameterizedTest
  @ValueSource(strings = {"VERBOSE", "DEBUG:db", "DEBUG:{db", "INFO,DEBUG:{db}", "DEBUG:{d*b}"})
  void badRules_areRefused_andChangeNothing(String rules) {
    Levels levels = recorder.client(b -> b).levels();

    assertThatIllegalArgumentException()
        .isThrownBy(() -> levels.set(rules))
        .withMessageContaining(rules);
    assertThat(levels.get()).isEqualTo("INFO");
  }

  @Test
  void change_reachesLoggersThatExist() {
    LogClient client = recorder.client(b -> b);
    ReactiveLogger db = client.logger("db");
    assertThat(lowest(db)).isEqualTo(Severity.INFO);

    client.levels().set("ERROR:{db}");
    assertThat(lowest(db)).isEqualTo(Severity.ERROR);
    client.levels().set("INFO");
    IntStream.range(0, 5).forEach(step -> client.levels().moreVerbose());
    assertThat(lowest(db)).isEqualTo(Severity.TRACE);
    client.levels().lessVerbose();
    assertThat(lowest(db)).isEqualTo(Severity.DEBUG);
  }

  @Test
  void contextLevel_holdsInThatContextOnly() {
    LogClient client = recorder.client(b -> b);
    ReactiveLogger log = client.logger("db");
    UnaryOperator<LogContext> verbose = client.levels().contextLevel(Severity.DEBUG);

    log.atDebug()
        .write("inside")
        .then(log.atTrace().write("too fine"))
        .contextWrite(LogContext.update(verbose))
        .then(log.atDebug().write("outside"))
        .block();

    assertThat(recorder.messages()).containsExactly("inside");
  }

  @Test
  void sampling_countsWhatItLeavesOut_andSparesWarningsAndDeliveries() {
    LogClient client = recorder.client(b -> b.sampling(0, Integer.MAX_VALUE));
    ReactiveLogger log = client.logger("db");

    log.atInfo().log("thinned");
    log.atInfo().write("thinned").then(log.atInfo().deliver("delivered")).block();
    log.atWarning().log("warning");

    assertThat(recorder.messages()).containsExactly("delivered", "warning");
    assertThat(client.stats().sampledOut()).isEqualTo(2);
  }

  @Test
  void sampler_admitsTheFirstOfEachMessageEachSecond_thenOneInSoMany() {
    AtomicLong clock = new AtomicLong();
    Sampler sampler = new Sampler(new Sampler.Rate(2, 4), Sampler.NO_LIMIT, clock::get);

    for (int second = 0; second < 2; second++, clock.addAndGet(SECONDS.toNanos(1))) {
      assertThat(
              IntStream.rangeClosed(1, 11)
                  .filter(call -> sampler.admits(Severity.INFO, "db", "query {}")))
          .containsExactly(1, 2, 6, 10);
      assertThat(sampler.admits(Severity.INFO, "db", "another")).isTrue();
    }
  }

  private static Severity lowest(ReactiveLogger log) {
    return Stream.of(Severity.values()).filter(log::isEnabled).findFirst().orElse(null);
  }
}
