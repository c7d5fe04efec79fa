package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.load.Results.Unit;
import dev.sluice.testing.ChildJvm;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Ten minutes of 100,000 entries a second, in 128 MiB, to a server that keeps failing. */
public final class Soak {
  private static final int PRODUCERS = 4;
  private static final int ENTRIES_PER_MILLISECOND = 25;
  private static final int SAMPLES = 20;

  private Soak() {}

  static void run(Results results, double scale) throws Exception {
    try (Backend backend = new Backend();
        ChildJvm client =
            backend.startClient(List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError"), Soak.class)) {
      backend.behave("faults");
      double[][] peaks = new double[2][2];
      for (int sample = 0; sample < SAMPLES; sample++) {
        String[] answer = client.ask("log " + (long) (600_000 * scale / SAMPLES)).split(" ", 3);
        Bench.progress(
            "%d of %d: %s MiB, %s threads, %s",
            sample + 1, SAMPLES, answer[0], answer[1], answer[2]);
        double[] half = peaks[2 * sample / SAMPLES];
        Arrays.setAll(half, figure -> Math.max(half[figure], Double.parseDouble(answer[figure])));
      }
      backend.behave("delay 0");
      long[] counts =
          Stream.of(client.ask("counts").split(" ")).mapToLong(Long::parseLong).toArray();
      long stored = backend.takeCount();
      Bench.require(
          counts[0] == counts[1] + counts[2],
          "The counts do not add up: " + Arrays.toString(counts));
      // The server also counts the notices of loss, of which there is at most one in ten seconds.
      Bench.require(
          stored >= counts[1] && stored <= counts[1] + 64,
          counts[1] + " delivered, but " + stored + " stored");
      results.add(
          "Entries logged",
          Unit.COUNT,
          (double) counts[0],
          "delivered, dropped or failed",
          (double) (counts[1] + counts[2]));
      results.add(
          "Entries delivered",
          Unit.COUNT,
          (double) counts[1],
          "stored, with the notices of loss",
          (double) stored);
      results.add(
          "Largest live heap, second half", Unit.MEBIBYTES, peaks[1][0], "first half", peaks[0][0]);
      results.add("Most threads, second half", Unit.COUNT, peaks[1][1], "first half", peaks[0][1]);
    }
  }

  public static void main(String[] arguments) {
    LogClient client = Clients.sluice().maxRetryTime(Duration.ofSeconds(5)).build();
    LongAdder calls = new LongAdder();
    Commands.serve(
        words -> {
          if (words.get(0).equals("counts")) {
            LogStats stats = requireNonNull(client.shutdown(Duration.ofSeconds(60)).block());
            return calls.sum() + " " + stats.delivered() + " " + (stats.dropped() + stats.failed());
          }
          Flux.range(0, PRODUCERS)
              .flatMap(
                  producer ->
                      produce(
                          client.logger(StandardEntry.TOPIC),
                          Duration.ofMillis(Long.parseLong(words.get(1))),
                          calls))
              .blockLast();
          return String.format(
              Locale.ROOT,
              "%.1f %d %s",
              Cost.liveMebibytes(),
              ManagementFactory.getThreadMXBean().getThreadCount(),
              client.stats());
        });
  }

  private static Flux<Void> produce(ReactiveLogger log, Duration span, LongAdder calls) {
    return Flux.interval(Duration.ofMillis(1))
        .take(span)
        .onBackpressureDrop()
        .concatMap(
            tick ->
                Flux.range(0, ENTRIES_PER_MILLISECOND)
                    .concatMap(
                        id -> {
                          calls.increment();
                          return StandardEntry.fill(
                                  log.at(id == 0 ? Severity.WARNING : Severity.INFO), id)
                              .write(StandardEntry.MESSAGE);
                        }),
            32)
        .contextWrite(StandardEntry.CONTEXT::storeIn);
  }
}
