package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.NoBlocking;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class DestinationsTest {
  private static final Format MESSAGE = Format.of(EntryView::message);

  @RegisterExtension final Recorder recorder = new Recorder();
  @TempDir Path folder;

  private LogClient clientOf(Destination destination) {
    return recorder.keep(
        Recorder.builder(Map.of())
            .destination(destination)
            .whenFull(Overflow.waitForRoom())
            .build());
  }

  @Test
  void split_sendsWarningsToStandardError() {
    try (CapturedOutput out = CapturedOutput.ofStandardOutput();
        CapturedOutput err = CapturedOutput.ofStandardError()) {
      ReactiveLogger log = clientOf(Destination.split(MESSAGE)).logger("t");
      Stream.of(Severity.NOTICE, Severity.WARNING, Severity.INFO)
          .forEach(severity -> log.at(severity).log(severity.name()));
      recorder.entries();

      assertThat(out.lines()).containsExactly("NOTICE", "INFO");
      assertThat(err.lines()).containsOnlyOnce("WARNING").doesNotContain("INFO");
    }
  }

  @Test
  void lines_ofEightThreadsAndTwoClients_neverInterleave() {
    try (CapturedOutput out = CapturedOutput.ofStandardOutput()) {
      List<LogClient> clients =
          List.of(clientOf(Destination.stdout(MESSAGE)), clientOf(Destination.stdout(MESSAGE)));

      Flux.range(0, 8)
          .flatMap(
              thread ->
                  Flux.range(1, 200)
                      .concatMap(
                          i ->
                              clients
                                  .get(thread % 2)
                                  .logger("t")
                                  .atInfo()
                                  .write(thread.toString().repeat(50 * i)))
                      .subscribeOn(Schedulers.boundedElastic()))
          .blockLast();
      recorder.entries();

      assertThat(out.lines())
          .hasSize(1600)
          .allMatch(line -> line.chars().distinct().count() == 1 && line.length() % 50 == 0);
    }
  }

  @Test
  void pipeThatNobodyReads_holdsBackNeitherCallerNorOtherDestination() throws IOException {
    PrintStream original = System.out;
    Pipe pipe = Pipe.open();
    System.setOut(new PrintStream(Channels.newOutputStream(pipe.sink())));
    LogClient client;
    try {
      client =
          recorder.client(
              b -> b.destination(Destination.stdout(), options -> options.maxQueuedEntries(100)));
    } finally {
      System.setOut(original);
    }

    Flux.range(0, 5000)
        .concatMap(i -> client.logger("t").atInfo().write("x".repeat(100)))
        .subscribeOn(Schedulers.parallel())
        .blockLast();

    await().until(() -> client.statsByDestination().get("sink").delivered() == 5000);
    assertThat(client.statsByDestination().get("stdout").dropped()).isGreaterThan(4000);
    assertThat(client.shutdown(Duration.ZERO).block().pending()).isZero();
    pipe.source().close();
  }

  @Test
  void destination_takesOnlyItsLevelAndTopics_andTopicsHaveTheirLogs() {
    LogClient client =
        recorder.keep(
            Recorder.builder(Map.of())
                .routeTopic("audit", "audit_log")
                .destination(
                    Destination.of(recorder),
                    options -> options.level(Severity.WARNING).topics("audit", "db"))
                .build());

    client.logger("audit").atInfo().log("too low");
    client.logger("shop").atError().log("other topic");
    client.logger("audit.login").atError().log("routed");
    client.logger("db").atError().log("not routed");

    assertThat(recorder.entries())
        .extracting(EntryView::message, EntryView::logName)
        .containsExactly(tuple("routed", "audit_log"), tuple("not routed", null));
  }

  @Test
  void sink_isRetriedAfterAnIoException() {
    AtomicInteger calls = new AtomicInteger();
    LogClient client =
        clientOf(
            Destination.of(
                batch ->
                    calls.incrementAndGet() < 3 ? Mono.error(new IOException()) : Mono.empty()));

    client.logger("t").atInfo().deliver("third time").block();

    assertThat(client.stats().retries()).isEqualTo(2);
  }

  @Test
  void fallback_takesWhatFailedForGood_andTheListenerMayLog() {
    CompletableFuture<LogClient> built = new CompletableFuture<>();
    CompletableFuture<LossReport> report = new CompletableFuture<>();
    LogClient client =
        recorder.keep(
            Recorder.builder(Map.of())
                .destination(
                    Destination.of(
                        batch -> {
                          throw new IllegalStateException("refused");
                        }))
                .fallback(Destination.of(recorder))
                .onLoss(
                    loss -> {
                      built.join().logger("t").atError().log("from the listener");
                      report.complete(loss);
                    })
                .build());
    built.complete(client);

    client.logger("t").atError().log("first");

    assertThat(report.join().reason()).contains("refused");
    assertThatThrownBy(client.flush()::block).isInstanceOf(DeliveryException.class);
    assertThat(recorder.received())
        .extracting(EntryView::message)
        .containsExactly("first", "from the listener");
    assertThat(client.stats().failed()).isEqualTo(2);
  }

  @Test
  void file_appendsInNewFolders_andFollowsBothKindsOfRotation() throws IOException {
    Path file = folder.resolve("a/b/app.log");
    ReactiveLogger log = clientOf(Destination.file(file, MESSAGE)).logger("t");

    log.atInfo().deliver("before").block();
    Path rotated = Files.move(file, folder.resolve("app.log.1"));
    Files.writeString(file, "torn");
    log.atInfo().deliver("after move").block();
    assertThat(rotated).hasContent("before");
    assertThat(file).hasContent("torn\nafter move");

    Files.writeString(file, "");
    log.atInfo().deliver("after truncation").block();
    assertThat(file).hasContent("after truncation");
  }

  @Test
  void file_thatCannotBeOpened_isRetriedUntilItCan() throws IOException {
    Path obstacle = Files.createFile(folder.resolve("logs"));
    LogClient client = clientOf(Destination.file(obstacle.resolve("app.log"), MESSAGE));
    client.logger("t").atError().log("patient");
    await().until(() -> client.stats().retries() > 0);

    Files.delete(obstacle);
    client.flush().block();

    assertThat(obstacle.resolve("app.log")).hasContent("patient");
  }
}
