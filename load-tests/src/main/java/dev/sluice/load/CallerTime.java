package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** The time inside a log call at 50,000 entries a second: the median of three rounds of 5 s. */
final class CallerTime {
  private static final List<String> PERCENTILES = List.of("p50", "p99", "p99.9");

  private CallerTime() {}

  static void run(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      double[] sluice = measure(backend, "grpc", scale);
      for (String peer : List.of(Side.GOOGLE, Side.LOG4J)) {
        double[] micros = measure(backend, peer, scale);
        for (int i = 0; i < PERCENTILES.size(); i++) {
          double goal = !PERCENTILES.get(i).equals("p99") ? 0 : peer.equals(Side.GOOGLE) ? 10 : 1;
          results.add(
              "Time in the caller, " + PERCENTILES.get(i),
              Unit.MICROS,
              sluice[i],
              peer,
              micros[i],
              goal);
        }
      }
    }
  }

  private static double[] measure(Backend backend, String side, double scale)
      throws IOException, InterruptedException {
    try (Run run = new Run(backend, side)) {
      List<String> rounds =
          run.rounds(
              "steady", (int) (250_000 * scale), 1, Bench.rounds(2, scale), Bench.rounds(3, scale));
      return IntStream.range(0, PERCENTILES.size())
          .mapToDouble(
              i -> Cost.median(rounds, round -> Double.parseDouble(round.split(" ", -1)[i]) / 1000))
          .toArray();
    }
  }
}
