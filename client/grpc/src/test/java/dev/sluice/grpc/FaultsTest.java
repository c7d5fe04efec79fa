package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Backend.isLogged;
import static dev.sluice.grpc.Backend.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.Destination;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.CapturedOutput;
import dev.sluice.testing.NoBlocking;
import io.grpc.Status;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class FaultsTest {
  @RegisterExtension final Backend backend = new Backend();
  private final LoggingEmulator emulator = backend.emulator;

  @ParameterizedTest
  @EnumSource(names = {"UNAVAILABLE", "DEADLINE_EXCEEDED", "INTERNAL", "RESOURCE_EXHAUSTED"})
  void transientStatus_isRetried(Status.Code code) {
    emulator.replyNext(Reply.fail(code.toStatus()));

    backend.client(b -> b).logger("t").atInfo().deliver("again").block();

    assertThat(emulator.calls()).hasSize(2);
  }

  @Test
  void retry_repeatsInsertIdAndTimestamp() {
    emulator.replyNext(Reply.loseAcknowledgement(), Reply.loseAcknowledgement());

    backend.client(b -> b).logger("t").atInfo().deliver("once").block();

    assertThat(backend.messages()).containsExactly("once");
    assertThat(emulator.duplicates()).isEqualTo(2);
  }

  @Test
  void permissionDenied_isNotRetried_andItsCureIsToldOnce() {
    emulator.reply(Reply.fail(Status.PERMISSION_DENIED));
    try (CapturedOutput errors = CapturedOutput.ofStandardError()) {
      LogClient client = backend.client(b -> b);

      Flux.range(0, 20)
          .concatMap(i -> client.logger("t").atInfo().deliver("denied").onErrorComplete())
          .blockLast();
      client.close();

      assertThat(emulator.calls()).hasSize(20);
      assertThat(errors.reportsOf("orders"))
          .hasSizeLessThan(4)
          .filteredOn(line -> line.contains("Logs Writer"))
          .singleElement()
          .asString()
          .contains("PERMISSION_DENIED", "projects/demo");
    }
  }

  @Test
  void partialFailure_failsOnlyTheNamedEntries_howeverMany() {
    emulator.refuse(
        entry -> entry.getLogName().endsWith("audit"),
        Status.PERMISSION_DENIED.withDescription("no".repeat(50)));
    LogClient client = backend.client(b -> b.flushInterval(NEVER));

    IntStream.range(0, 2000)
        .forEach(i -> client.logger("t").atInfo().logName(i % 2 == 0 ? "audit" : null).log("half"));

    assertThatThrownBy(client.flush()::block).hasMessageContaining("PERMISSION_DENIED");
    assertThat(client.stats())
        .hasToString("offered=2000 delivered=1000 dropped=0 failed=1000 pending=0");
    assertThat(emulator.duplicates()).isZero();
    assertThat(messageOf(emulator.awaitEntries(entry -> !isLogged(entry), 1, PATIENCE).get(0)))
        .startsWith("Lost 1000 log entries");
  }

  @Test
  void delivery_resumesAfterAGoaway_andAfterARestart() {
    LogClient client = backend.client(b -> b);
    ReactiveLogger log = client.logger("t");
    log.atInfo().deliver("first").block();
    emulator.restart();
    log.atInfo().deliver("after GOAWAY").block();

    emulator.stop();
    CompletableFuture<Void> waiting = log.atInfo().deliver("after the outage").toFuture();
    await().until(() -> client.stats().retries() > 1);
    emulator.restart();
    waiting.join();

    assertThat(backend.messages()).containsExactly("first", "after GOAWAY", "after the outage");
  }

  @Test
  void blackHoledConnection_isReplaced_andClosed() throws IOException {
    try (Relay relay = Relay.to(emulator.endpoint())) {
      LogClient client =
          backend.client(
              b ->
                  b.environment(Map.of("LOGGING_EMULATOR_HOST", relay.endpoint()))
                      .destination(
                          CloudLogging.builder()
                              .projectId("demo")
                              .callTimeout(Duration.ofMillis(400))
                              .build()));
      client.logger("t").atInfo().deliver("first").block();
      long retries = client.stats().retries();

      relay.swallow();
      CompletableFuture<Void> waiting = client.logger("t").atInfo().deliver("swallowed").toFuture();
      await().atMost(PATIENCE).until(() -> client.stats().retries() >= retries + 3);
      await().until(() -> relay.closedByClient() >= 2);
      relay.resumeForNewConnections();
      waiting.join();

      assertThat(backend.messages()).containsExactly("first", "swallowed");
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void randomFaults_leaveTheCountsBalanced_andEachDeliveredEntryStoredOnce(long seed) {
    Random random = new Random(seed);
    emulator.replyNext(Stream.generate(() -> randomReply(random)).limit(150).toArray(Reply[]::new));
    emulator.refuse(entry -> messageOf(entry).endsWith("77"), Status.INVALID_ARGUMENT);
    Set<String> failed = ConcurrentHashMap.newKeySet();
    Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    LogClient client =
        backend.client(
            b ->
                b.maxQueuedEntries(200)
                    .maxBatchEntries(20)
                    .whenFull(Overflow.waitAtMost(Duration.ofMillis(150)))
                    .destination(CloudLogging.builder().callTimeout(Duration.ofMillis(500)).build())
                    .fallback(
                        Destination.of(
                            batch ->
                                Mono.fromRunnable(
                                    () -> batch.forEach(entry -> failed.add(entry.message()))))));
    ReactiveLogger log = client.logger("t");
    log.atInfo().deliver("connected").onErrorComplete().block();

    Flux<Void> producers =
        Flux.range(0, 4)
            .flatMap(
                producer -> {
                  Random own = new Random(seed * 10 + producer);
                  return Flux.range(0, 1000)
                      .delayElements(Duration.ofMillis(1))
                      .flatMap(i -> randomCall(log, own, producer + "-" + i, acknowledged), 16);
                });
    Flux<Long> restarts =
        Flux.interval(Duration.ofMillis(300 + random.nextInt(300)), Schedulers.boundedElastic())
            .onBackpressureDrop()
            .take(3)
            .doOnNext(
                tick -> {
                  emulator.stop();
                  emulator.restart();
                });
    Mono.when(producers, restarts).block();
    LogStats stats = client.shutdown(PATIENCE).block();

    assertThat(stats.offered())
        .isEqualTo(4001)
        .isEqualTo(stats.delivered() + stats.dropped() + stats.failed());
    assertThat(stats.pendingBytes()).isZero();
    assertThat(stats.retries()).isPositive();
    assertThat(failed.stream().filter(message -> !message.startsWith("Lost")).count())
        .isPositive()
        .isEqualTo(stats.failed());
    // An entry whose acknowledgement was lost may be stored although it failed later.
    List<String> stored =
        backend.messages().stream().filter(message -> !failed.contains(message)).toList();
    assertThat(stored)
        .doesNotHaveDuplicates()
        .hasSize((int) stats.delivered())
        .containsAll(acknowledged);
  }

  private static Reply randomReply(Random random) {
    return switch (random.nextInt(25)) {
      case 0 -> Reply.hang();
      case 1 -> Reply.fail(Status.UNAVAILABLE);
      case 2 -> Reply.fail(Status.PERMISSION_DENIED);
      case 3, 4 -> Reply.loseAcknowledgement();
      default -> Reply.after(Duration.ofMillis(random.nextInt(20)));
    };
  }

  private static Mono<Void> randomCall(
      ReactiveLogger log, Random random, String id, Set<String> acknowledged) {
    EntryBuilder entry = log.at(random.nextInt(10) == 0 ? Severity.ERROR : Severity.INFO);
    return switch (random.nextInt(8)) {
      case 0 -> entry.deliver(id).doOnSuccess(done -> acknowledged.add(id)).onErrorComplete();
      case 1 -> Mono.fromRunnable(() -> entry.deliver(id).onErrorComplete().subscribe().dispose());
      case 2 -> Mono.fromRunnable(() -> entry.write(id).subscribe().dispose());
      case 3 -> Mono.fromRunnable(() -> entry.log(id));
      default -> entry.write(id);
    };
  }
}
