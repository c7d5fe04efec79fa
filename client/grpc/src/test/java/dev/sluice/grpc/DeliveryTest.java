package dev.sluice.grpc;

import static dev.sluice.grpc.Backend.NEVER;
import static dev.sluice.grpc.Backend.PATIENCE;
import static dev.sluice.grpc.Backend.fieldOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.NoBlocking;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

@ExtendWith(NoBlocking.class)
class DeliveryTest {
  @RegisterExtension final Backend backend = new Backend();
  private final LoggingEmulator emulator = backend.emulator;

  @Test
  void eightThreads_deliverEverything_eachEntryWithItsOwnTrace_inCallOrder() {
    LogClient client = backend.client(b -> b.whenFull(Overflow.waitForRoom()));
    ReactiveLogger log = client.logger("load");
    Scheduler threads = Schedulers.newParallel("producer", 8);

    Flux.range(0, 8)
        .flatMap(
            thread ->
                Flux.range(1, 10_000)
                    .publishOn(threads)
                    .concatMap(
                        i ->
                            Mono.just(i)
                                .publishOn(
                                    i % 100 == 0 ? Schedulers.parallel() : Schedulers.immediate())
                                .flatMap(
                                    hopped ->
                                        log.atInfo()
                                            .field("thread", thread)
                                            .field("i", i)
                                            .write("numbered"))
                                .contextWrite(
                                    LogContext.update(
                                        c ->
                                            c.withTrace(
                                                TraceContext.of(
                                                    traceOf(thread, i), null, false))))))
        .then(client.flush())
        .block();
    threads.dispose();

    int[] last = new int[8];
    for (LogEntry entry :
        emulator.entries().stream().sorted(Comparator.comparing(LogEntry::getInsertId)).toList()) {
      int thread = (int) fieldOf(entry, "thread").getNumberValue();
      assertThat(fieldOf(entry, "i").getNumberValue()).isEqualTo(++last[thread]);
      assertThat(entry.getTrace())
          .isEqualTo("projects/demo/traces/" + traceOf(thread, last[thread]));
    }
    assertThat(last).containsOnly(10_000);
  }

  @Test
  void hungServer_makesNoCallWait_andTheBooksBalance() {
    emulator.reply(Reply.hang());
    LogClient client = backend.client(b -> b.maxQueuedEntries(800));

    Flux.range(0, 8000)
        .publishOn(Schedulers.parallel())
        .doOnNext(i -> client.logger("load").atError().log("flood"))
        .blockLast();

    assertThat(client.stats())
        .hasToString("offered=8000 delivered=0 dropped=7200 failed=0 pending=800");
    emulator.reply(Reply.normally());
    client.flush().block();
    assertThat(backend.messages()).hasSize(800);
  }

  @Test
  void waitForRoom_stopsAndResumesUpstreamDemand_andLosesNothing() {
    emulator.reply(Reply.hang());
    LogClient client = backend.client(b -> b.maxQueuedEntries(80).whenFull(Overflow.waitForRoom()));
    AtomicInteger produced = new AtomicInteger();

    CompletableFuture<Void> job =
        Flux.range(0, 1000)
            .doOnNext(i -> produced.incrementAndGet())
            .concatMap(i -> client.logger("job").atInfo().write("row {}", i), 0)
            .then(client.flush())
            .toFuture();
    await().until(() -> !emulator.calls().isEmpty());
    assertThat(produced).as("the queue's 70, and one that waits").hasValue(71);
    emulator.reply(Reply.normally());
    job.join();

    assertThat(backend.messages()).hasSize(1000).doesNotHaveDuplicates();
  }

  @Test
  void error_sendsItselfAndWhatCameBefore_withoutWaitingForTheAnswer() {
    emulator.reply(Reply.after(NEVER));
    ReactiveLogger log = backend.client(b -> b.flushInterval(NEVER)).logger("t");

    log.atInfo().write("before").then(log.atError().write("error")).block();

    emulator.awaitEntries(2, PATIENCE);
    assertThat(backend.messages()).containsExactly("before", "error");
  }

  @Test
  void tenThousandErrors_makeTensOfCalls() {
    ReactiveLogger log = backend.client(b -> b.flushInterval(NEVER)).logger("t");
    log.atInfo().deliver("connected").block();

    IntStream.range(0, 10_000).forEach(i -> log.atError().log("error"));

    emulator.awaitEntries(10_001, PATIENCE);
    assertThat(emulator.calls()).hasSizeLessThan(100);
  }

  @Test
  void severalCalls_areInFlightAtOnce() {
    emulator.reply(Reply.hang());
    ReactiveLogger log = backend.client(b -> b.maxBatchEntries(1).maxCallsInFlight(3)).logger("t");

    IntStream.range(0, 10).forEach(i -> log.atInfo().log("one"));

    await().until(() -> emulator.calls().size() == 3);
  }

  @Test
  void slowServer_doesNotEndThePipeline() {
    emulator.reply(Reply.after(Duration.ofMillis(250)));
    ReactiveLogger log =
        backend.client(b -> b.maxCallsInFlight(1).flushInterval(Duration.ofMillis(10))).logger("t");

    Flux.interval(Duration.ofMillis(5))
        .take(200)
        .flatMap(i -> log.atInfo().write("tick"))
        .then(log.atInfo().deliver("marker"))
        .block();

    assertThat(backend.messages()).hasSize(201).endsWith("marker");
  }

  @Test
  void callersCancellation_doesNotReachItsEntries() {
    try (io.grpc.Context.CancellableContext cancelled =
        io.grpc.Context.current().withCancellation()) {
      cancelled.cancel(null);
      cancelled.run(
          () -> {
            ReactiveLogger log = backend.client(b -> b).logger("t");
            log.atError().log("in a cancelled gRPC context");
            log.atError().deliver("disposed").subscribe().dispose();
          });
    }
    assertThat(emulator.awaitEntries(2, PATIENCE)).hasSize(2);
  }

  @Test
  void twoInstances_neverShareAnInsertId() {
    Instant same = Instant.now();

    Flux.range(0, 2)
        .concatMap(
            i -> backend.client(b -> b).logger("t").atInfo().timestamp(same).deliver("first"))
        .blockLast();

    assertThat(emulator.entries()).hasSize(2);
  }

  private static String traceOf(int thread, int i) {
    return HexFormat.of().toHexDigits((long) thread) + HexFormat.of().toHexDigits((long) i);
  }
}
