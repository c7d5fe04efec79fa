package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.Destination;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.load.Results.Unit;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import reactor.core.publisher.Mono;

/** The standard call under JMH, with its level off and on, to a destination that discards. */
@State(Scope.Thread)
public class Calls {
  private final LogClient client =
      LogClient.builder(Clients.LOG)
          .destination(Destination.nil())
          .maxQueuedEntries(1 << 20)
          .maxQueuedBytes(1 << 30)
          .build();
  private final ReactiveLogger log = client.logger(StandardEntry.TOPIC);
  private int orderId;

  @Benchmark
  public Mono<Void> disabled() {
    return StandardEntry.fill(log.atDebug(), orderId++).write(StandardEntry.MESSAGE);
  }

  @Benchmark
  public void enabled() {
    StandardEntry.fill(log.atInfo(), orderId++)
        .context(StandardEntry.CONTEXT)
        .log(StandardEntry.MESSAGE);
  }

  @TearDown
  public void close() {
    client.close();
    Bench.require(
        client.stats().dropped() == 0, "Dropping is cheaper than logging: " + client.stats());
  }

  static void run(Results results, double scale) throws RunnerException {
    TimeValue round = TimeValue.milliseconds((long) (1000 * scale));
    List<RunResult> runs =
        List.copyOf(
            new Runner(
                    new OptionsBuilder()
                        .include(Calls.class.getName())
                        .mode(Mode.AverageTime)
                        .timeUnit(TimeUnit.NANOSECONDS)
                        .forks(1)
                        .warmupIterations(3)
                        .warmupTime(round)
                        .measurementIterations(5)
                        .measurementTime(round)
                        .addProfiler(GCProfiler.class)
                        .shouldFailOnError(true)
                        .build())
                .run());
    results.add(
        "Disabled call, time",
        Unit.NANOS,
        runs.get(0).getPrimaryResult().getScore(),
        "an enabled call",
        runs.get(1).getPrimaryResult().getScore());
    results.add(
        "Disabled call, allocation",
        Unit.BYTES,
        allocation(runs.get(0)),
        "an enabled call",
        allocation(runs.get(1)));
  }

  private static double allocation(RunResult run) {
    return requireNonNull(run.getSecondaryResults().get("gc.alloc.rate.norm")).getScore();
  }
}
