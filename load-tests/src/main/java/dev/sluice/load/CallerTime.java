package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.util.List;
import java.util.stream.IntStream;

/** The time inside a log call at 50,000 entries a second: the median of five rounds of 5 s. */
final class CallerTime {
  private static final List<String> PERCENTILES = List.of("p50", "p99", "p99.9");

  private CallerTime() {}

  static void run(Results results, double scale) throws Exception {
    compare(results, scale, List.of(), List.of("grpc", Side.GOOGLE, Side.LOG4J));
  }

  /** Sets the first side beside each of the others. */
  static void compare(Results results, double scale, List<String> options, List<String> sides)
      throws Exception {
    try (Backend backend = new Backend()) {
      List<List<String>> rounds =
          Run.inTurns(
              backend,
              Bench.rounds(2, scale),
              Bench.rounds(5, scale),
              sides.stream()
                  .map(side -> new Run.Job(side, "steady", (int) (250_000 * scale), 1, options))
                  .toList());
      double[] sluice = medians(rounds.get(0));
      for (int side = 1; side < sides.size(); side++) {
        String peer = sides.get(side);
        double[] micros = medians(rounds.get(side));
        for (int i = 0; i < PERCENTILES.size(); i++) {
          results.add(
              "Time in the caller, " + PERCENTILES.get(i), Unit.MICROS, sluice[i], peer, micros[i]);
        }
      }
    }
  }

  private static double[] medians(List<String> rounds) {
    return IntStream.range(0, PERCENTILES.size())
        .mapToDouble(
            i -> Cost.median(rounds, round -> Double.parseDouble(round.split(" ", -1)[i]) / 1000))
        .toArray();
  }
}
