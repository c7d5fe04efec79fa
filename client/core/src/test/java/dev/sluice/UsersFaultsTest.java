package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.redact.Redaction;
import dev.sluice.testing.CapturedOutput;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;

/** Users' code and streams that fail, block or log. */
class UsersFaultsTest {
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  @RegisterExtension final Recorder recorder = new Recorder();

  static Stream<LogSink> sinksThatRunOutOfMemory() {
    return Stream.of(
        batch -> {
          throw new OutOfMemoryError();
        },
        batch -> Mono.error(new OutOfMemoryError()),
        batch ->
            Mono.fromRunnable(
                () -> {
                  throw new OutOfMemoryError();
                }),
        batch -> Mono.error(new CompletionException(new OutOfMemoryError())));
  }

  private LogClient clientWhoseSinkFirst(LogSink fails) {
    AtomicBoolean first = new AtomicBoolean(true);
    return recorder.keep(
        Recorder.builder(Map.of())
            .destination(
                Destination.of(batch -> (first.getAndSet(false) ? fails : recorder).write(batch)))
            .build());
  }

  @ParameterizedTest
  @MethodSource("sinksThatRunOutOfMemory")
  void sinkThatIsShortOfMemory_getsTheBatchAgain(LogSink fails) {
    LogClient client = clientWhoseSinkFirst(fails);

    client.logger("t").atInfo().deliver("kept").block(PATIENCE);

    assertThat(client.stats()).hasToString("offered=1 delivered=1 dropped=0 failed=0 pending=0");
  }

  static Stream<LogSink> brokenSinks() {
    return Stream.of(
        batch -> null,
        batch -> Mono.error(new StackOverflowError()),
        batch -> {
          throw new NoClassDefFoundError();
        });
  }

  @ParameterizedTest
  @MethodSource("brokenSinks")
  void otherFaultOfASink_costsOnlyItsBatch(LogSink fails) {
    LogClient client = clientWhoseSinkFirst(fails);

    assertThatThrownBy(() -> client.logger("t").atInfo().deliver("lost").block(PATIENCE))
        .hasMessageContaining("The sink failed");
    client.logger("t").atInfo().deliver("next").block(PATIENCE);

    assertThat(client.stats()).hasToString("offered=2 delivered=1 dropped=0 failed=1 pending=0");
  }

  @Test
  void standardOutputThatFails_costsThatLine_andSaysOnceThatItShowsNoMore() {
    AtomicBoolean full = new AtomicBoolean();
    PrintStream original = System.out;
    System.setOut(
        new PrintStream(
            new OutputStream() {
              @Override
              public void write(int next) throws IOException {
                if (full.get()) {
                  throw new IOException("No space left on device");
                }
              }
            }));
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      LogClient client = recorder.keep(Recorder.builder(Map.of()).build());
      List<Boolean> written =
          Stream.of(false, true, false, true, false)
              .map(
                  fails -> {
                    full.set(fails);
                    return client
                        .logger("t")
                        .atInfo()
                        .deliver("line")
                        .thenReturn(true)
                        .onErrorReturn(false)
                        .block(PATIENCE);
                  })
              .toList();

      assertThat(written).containsExactly(true, false, true, true, true);
      await()
          .until(
              () -> errors.lines().stream().anyMatch(line -> line.contains("has failed before")));
      client.close();
      assertThat(errors.lines()).filteredOn(line -> line.contains("has failed before")).hasSize(1);
    } finally {
      System.setOut(original);
    }
  }

  @Test
  void standardOutputThatWrapsAnother_losesOnlyTheLineThatFailed() {
    AtomicBoolean full = new AtomicBoolean(true);
    OutputStream disk =
        new OutputStream() {
          @Override
          public void write(int next) throws IOException {
            if (full.get()) {
              throw new IOException("No space left on device");
            }
          }
        };
    PrintStream original = System.out;
    System.setOut(new PrintStream(new PrintStream(disk)));
    try {
      LogClient client = recorder.keep(Recorder.builder(Map.of()).build());

      for (int i = 0; i < 3; i++) {
        client.logger("t").atInfo().deliver("line").onErrorComplete().block(PATIENCE);
        full.set(false);
      }

      assertThat(client.stats().failed()).isOne();
      assertThat(client.stats().delivered()).isEqualTo(2);
    } finally {
      System.setOut(original);
    }
  }

  @Test
  void redactionThatHangs_holdsUpNeitherEarlierEntriesNorWaitsNorShutdown() {
    CompletableFuture<String> never = new CompletableFuture<>();
    LogClient client =
        recorder.client(
            b ->
                b.maxQueuedEntries(8)
                    .whenFull(Overflow.waitAtMost(Duration.ofMillis(50)))
                    .redaction(
                        Redaction.none().keys("secret").replaceWith(secret -> never.join())));
    ReactiveLogger log = client.logger("t");
    try {
      log.atInfo().log("before");
      log.atError().field("secret", "s").log("costly");
      await().until(() -> client.stats().delivered() == 1);
      IntStream.range(0, 7).forEach(i -> log.atInfo().write("behind").block(PATIENCE));

      LogStats stats = client.shutdown(Duration.ofMillis(50)).block(PATIENCE);

      assertThat(stats.lost(LossCause.WAIT_TIMED_OUT)).isOne();
      assertThat(stats).hasToString("offered=9 delivered=1 dropped=1 failed=7 pending=0");
    } finally {
      never.complete("");
    }
  }

  @Test
  void whatAnEnhancerLogs_isNotEnhanced() {
    List<ReactiveLogger> self = new ArrayList<>();
    self.add(
        recorder.logger(
            b ->
                b.enhancer(
                    entry -> {
                      self.get(0).atWarning().log("first");
                      self.get(0).atWarning().write("second").subscribe();
                      entry.putLabel("enhanced", "yes");
                      return true;
                    })));

    self.get(0).atInfo().log("call");
    self.get(0).atInfo().log("call");

    assertThat(recorder.entries())
        .extracting(entry -> entry.message() + entry.labels().keySet())
        .containsExactly(
            "first[]", "second[]", "call[enhanced]", "first[]", "second[]", "call[enhanced]");
  }

  @Test
  void boundSupplierThatLogs_isCutOff() {
    List<ReactiveLogger> self = new ArrayList<>();
    self.add(
        recorder
            .logger()
            .withLazy(
                "user",
                () -> {
                  self.get(0).atInfo().log("looked up");
                  return "ann";
                }));

    self.get(0).atInfo().log("call");

    assertThat(recorder.entries())
        .extracting(entry -> entry.fields().get("user"))
        .containsExactly("[not run: the supplier logs]", "ann", "ann");
  }

  /** It runs out of memory on "costly" as often as it is told. */
  private static UnaryOperator<String> shortOfMemory(int times) {
    AtomicInteger left = new AtomicInteger(times);
    return text -> {
      if (text.equals("costly") && left.getAndDecrement() > 0) {
        throw new OutOfMemoryError();
      }
      return "<" + text + ">";
    };
  }

  @ParameterizedTest
  @CsvSource({"1, <costly>", "99, REDACTED"})
  void redactionThatIsShortOfMemory_isTriedAgain_butNotForEver(int times, String shown) {
    ReactiveLogger log =
        recorder.logger(
            b ->
                b.redaction(
                    Redaction.none()
                        .pattern(Pattern.compile("costly"))
                        .replaceWith(shortOfMemory(times)::apply)));

    log.atInfo().log("costly");
    log.atInfo().deliver("next").block(PATIENCE);

    assertThat(recorder.entries()).extracting(EntryView::message).containsExactly(shown, "next");
  }

  @ParameterizedTest
  @CsvSource({"1, <costly> <next>", "99, <next>"})
  void formatThatIsShortOfMemory_isTriedAgain_andCostsOnlyItsEntry(
      int times, String lines, @TempDir Path folder) throws IOException {
    UnaryOperator<String> line = shortOfMemory(times);
    Path file = folder.resolve("app.log");
    LogClient client =
        recorder.keep(
            Recorder.builder(Map.of())
                .destination(
                    Destination.file(file, Format.of(entry -> line.apply(entry.message()))))
                .build());

    client.logger("t").atInfo().log("costly");
    client.logger("t").atInfo().deliver("next").block(PATIENCE);

    assertThat(Files.readAllLines(file)).startsWith(lines.split(" "));
  }

  @Test
  void secondShutdown_doesNotExtendTheFallbacksTime() {
    LogClient client =
        recorder.keep(
            Recorder.builder(Map.of())
                .destination(Destination.of(batch -> Mono.never()))
                .fallback(Destination.of(batch -> Mono.never()))
                .build());
    client.logger("t").atInfo().log("stuck");

    CompletableFuture<LogStats> first = client.shutdown(Duration.ofMillis(400)).toFuture();
    client.shutdown(Duration.ofHours(1)).subscribe();

    assertThat(first).succeedsWithin(PATIENCE).extracting(LogStats::failed).isEqualTo(1L);
  }
}
