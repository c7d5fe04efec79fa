package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.util.List;

/** What a spool costs while the backend is healthy. */
final class SpoolCost {
  private SpoolCost() {}

  static void run(Results results, double scale) throws Exception {
    try (TemporaryFolder folder = new TemporaryFolder()) {
      String option = "-Dspool=" + folder.path;
      try (Backend backend = new Backend()) {
        Throughput.Meter meter = new Throughput.Meter(backend, scale);
        List<Cost> costs =
            meter.measure(
                meter.job("spool", 3_000_000, 1, option), meter.job(Side.NO_SPOOL, 3_000_000, 1));
        results.add(
            "Entries",
            Unit.RATE,
            costs.get(0).perSecond(),
            Side.NO_SPOOL,
            costs.get(1).perSecond());
        results.add(
            "CPU", Unit.MICROS, costs.get(0).cpuMicros(), Side.NO_SPOOL, costs.get(1).cpuMicros());
      }
      CallerTime.compare(results, scale, List.of(option), List.of("spool", Side.NO_SPOOL));
    }
  }
}
