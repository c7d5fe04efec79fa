package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Destination;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.LossReport;
import dev.sluice.ReactiveLogger;
import dev.sluice.Recorder;
import dev.sluice.Severity;
import dev.sluice.internal.delivery.FaultPoints.Point;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.testing.CapturedOutput;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Throws an {@code Error} at each step of the callers' and the writer's path in turn. */
@ExtendWith(ResumeAtOnce.class)
class FaultInjectionTest {
  private static final ClassLoader WITH_POINTS = new FaultPoints();

  /**
   * One call or script, which shows the watcher its points and then checks what must still hold.
   */
  private interface Trial {
    void run(Consumer<Point> watcher);
  }

  @ParameterizedTest
  @CsvSource({"log,1", "write,1", "deliver,1", "log,2", "write,2", "deliver,2"})
  void errorInACall_costsAtMostThatEntry(String ending, int destinations) throws Exception {
    run("calls", ending, destinations);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 25})
  void shortageOnTheWriter_leavesTheCountsExact(int failingAllocations) throws Exception {
    run("writer", "", failingAllocations);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 25})
  void shortageOnTheWriter_costsNoSpooledEntry(int failingAllocations, @TempDir Path folder)
      throws Exception {
    run("spool", folder.toString(), failingAllocations);
  }

  private static void run(String part, String ending, int number) throws Exception {
    try (CapturedOutput quiet = CapturedOutput.ofStandardError()) {
      Method method =
          WITH_POINTS.loadClass(Trials.class.getName()).getMethod(part, String.class, int.class);
      assertThat((int) method.invoke(null, ending, number))
          .as("places tried; " + quiet.lines().size() + " reports")
          .isGreaterThan(50);
    }
  }

  /** Runs in the copy. Each method returns how many places it tried. */
  public static final class Trials {
    public static int calls(String ending, int destinations) {
      LogClient.Builder builder = Recorder.builder(Map.of()).enhancer(entry -> true);
      IntStream.range(0, destinations).forEach(i -> builder.destination(Destination.nil()));
      try (LogClient client = builder.build()) {
        ReactiveLogger log = client.logger("t").withLazy("lazy", () -> 1);
        return tryEachPlace(
                watcher -> call(client, log, ending, false, watcher),
                point -> true,
                StackOverflowError::new,
                1)
            + tryEachPlace(
                watcher -> call(client, log, ending, true, watcher),
                Point::allocates,
                OutOfMemoryError::new,
                1)
            + tryEachPlace(
                watcher -> call(client, log, ending, true, watcher),
                Point::allocates,
                OutOfMemoryError::new,
                Integer.MAX_VALUE);
      }
    }

    public static int writer(String unused, int failingAllocations) {
      return tryEachPlace(
          Trials::script, Point::allocates, OutOfMemoryError::new, failingAllocations);
    }

    public static int spool(String folder, int failingAllocations) {
      AtomicInteger runs = new AtomicInteger();
      return tryEachPlace(
          watcher -> spoolScript(Path.of(folder, "run" + runs.incrementAndGet()), watcher),
          Point::allocates,
          OutOfMemoryError::new,
          failingAllocations);
    }

    /** Takes a spool through an outage, a replay, a shutdown and a recovery. */
    private static void spoolScript(Path directory, Consumer<Point> watcher) {
      List<String> stored = new ArrayList<>();
      long lost = 0;
      for (int run = 0; run < 2; run++) {
        VirtualSpool spool = new VirtualSpool(directory, 64 << 10);
        VirtualDelivery virtual =
            new VirtualDelivery(new Capacity(64, 1 << 20), new Capacity(8, 1 << 18), 2, 0, spool);
        virtual.step = () -> FaultPoints.watching(watcher, virtual.delivery::step);
        virtual.answer = VirtualDelivery.UNAVAILABLE;
        spool.log(run * 100, run * 100 + 6);
        List<CompletableFuture<Void>> waiting =
            List.of(virtual.deliver("awaited" + run), virtual.flush());
        virtual.advance(6000);
        virtual.recover();
        virtual.advance(12_000);
        assertThat(waiting).allMatch(CompletableFuture::isDone);
        assertThat(virtual.stats().pending()).isZero();
        virtual.answer = VirtualDelivery.UNAVAILABLE;
        spool.log(10, run == 0 ? 16 : 10);
        virtual.advance(6000);
        spool.close();
        assertThat(virtual.stats().pendingBytes()).isZero();
        stored.addAll(virtual.stored());
        lost += virtual.stats().failed();
      }
      // Only a batch that meets a shortage five times may fail.
      assertThat(stored).doesNotHaveDuplicates().hasSize(20 - (int) lost);
    }

    /**
     * Fails each place the first time that it is passed, and one other time, drawn with a fixed
     * seed.
     */
    private static int tryEachPlace(
        Trial trial, Predicate<Point> kind, Supplier<Error> error, int failures) {
      trial.run(point -> {}); // Classes start, which is another test's subject.
      Map<Point, Integer> passes = new LinkedHashMap<>();
      trial.run(point -> passes.merge(point, 1, Integer::sum));
      passes.keySet().removeIf(kind.negate());
      Random random = new Random(1);
      passes.forEach(
          (place, count) ->
              IntStream.of(1, 1 + random.nextInt(count))
                  .distinct()
                  .forEach(
                      time -> {
                        int[] left = {time, failures};
                        try {
                          trial.run(
                              point -> {
                                left[0] -= left[0] > 0 && point == place ? 1 : 0;
                                if (left[0] == 0 && kind.test(point) && left[1]-- > 0) {
                                  throw error.get();
                                }
                              });
                        } catch (Throwable broken) {
                          throw new AssertionError(
                              error.get()
                                  + " at "
                                  + place.place()
                                  + ", time "
                                  + time
                                  + ": "
                                  + broken,
                              broken);
                        }
                      }));
      return passes.size();
    }

    /** Without stack, a call can neither catch nor count. Without memory, it must do both. */
    private static void call(
        LogClient client,
        ReactiveLogger log,
        String ending,
        boolean hasStack,
        Consumer<Point> watcher) {
      int destinations = client.statsByDestination().size();
      long before = client.stats().offered();
      try {
        FaultPoints.watching(
            watcher,
            () -> {
              EntryBuilder entry =
                  log.atError()
                      .field("id", 7000)
                      .field("list", List.of(1.5))
                      .label("k", "v")
                      .cause(new Exception())
                      .timestamp(Instant.now());
              if (ending.equals("log")) {
                entry.log("of {}", 7);
                return null;
              }
              return (ending.equals("write") ? entry.write("of {}", 7) : entry.deliver("of {}", 7))
                  .onErrorComplete()
                  .subscribe();
            });
      } catch (StackOverflowError thrown) {
        assertThat(hasStack).isFalse();
      }
      log.atInfo().deliver("next").toFuture().orTimeout(10, SECONDS).join();
      client.flush().toFuture().orTimeout(10, SECONDS).join();

      LogStats stats = client.stats();
      assertThat(stats.offered() - before)
          .isBetween((hasStack ? 2L : 1L) * destinations, 2L * destinations);
      assertThat(stats.pending()).isZero();
      assertThat(stats.pendingBytes()).isZero();
    }

    /** Takes a delivery through a full queue, an outage, both kinds of refusal, and a shutdown. */
    private static void script(Consumer<Point> watcher) {
      VirtualDelivery virtual = new VirtualDelivery(8, SECONDS.toNanos(1));
      virtual.timeout = SECONDS.toNanos(1);
      virtual.step = () -> FaultPoints.watching(watcher, virtual.delivery::step);
      List<CompletableFuture<Void>> waiting = new ArrayList<>();
      Outcome partial = new Outcome.Stored(Map.of(0, VirtualDelivery.PROBLEM));
      List<Outcome> phases =
          Arrays.asList(
              null,
              VirtualDelivery.UNAVAILABLE,
              partial,
              new Outcome.Rejected(VirtualDelivery.PROBLEM),
              Outcome.STORED);
      for (Outcome phase : phases) {
        virtual.answer = phase;
        waiting.add(virtual.deliver("awaited"));
        virtual.offer(Severity.INFO, 8);
        waiting.addAll(
            List.of(virtual.write("waits"), virtual.deliver("waits too"), virtual.flush()));
        virtual.write("cancelled").cancel(true);
        virtual.advance(12_000);
      }
      CompletableFuture<Void> next = virtual.deliver("next");
      virtual.advance(12_000);
      assertThat(next).isCompleted();
      virtual.answer = null;
      virtual.offer(Severity.ERROR, 8);
      waiting.add(virtual.write("last"));
      virtual.delivery.beginShutdown(MILLISECONDS.toNanos(500));
      virtual.advance(12_000);

      LogStats stats = virtual.stats();
      assertThat(virtual.delivery.isStopped()).isTrue();
      assertThat(waiting).allMatch(CompletableFuture::isDone);
      assertThat(List.of(stats.offered(), stats.pending(), stats.pendingBytes()))
          .containsExactly(70L, 0L, 0L);
      assertThat(virtual.fallback).doesNotHaveDuplicates().hasSize((int) stats.failed());
      assertThat(virtual.reports.stream().mapToLong(LossReport::count).sum())
          .isEqualTo(stats.dropped() + stats.failed());
      assertThat(
              virtual.attempts.stream()
                  .filter(sent -> sent.outcome().getNow(null) instanceof Outcome.Stored)
                  .flatMap(sent -> sent.entries().stream())
                  .filter(
                      entry -> entry.topic().equals("topic") && !virtual.fallback.contains(entry))
                  .distinct())
          .hasSize((int) stats.delivered());
    }
  }
}
