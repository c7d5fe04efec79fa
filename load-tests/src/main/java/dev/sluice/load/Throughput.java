package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The scenarios that log as fast as they can: the median of five rounds, after five to warm up. */
final class Throughput {
  private record Meter(Backend backend, double scale) {
    Cost measure(String side, int entries, int producers, String... options)
        throws IOException, InterruptedException {
      int unit = BareLoop.BATCH * producers;
      int scaled = Math.max(1, (int) (entries * scale) / unit) * unit;
      try (Run run = new Run(backend, side, options)) {
        return Cost.median(
            run
                .rounds(
                    "flat-out", scaled, producers, Bench.rounds(5, scale), Bench.rounds(5, scale))
                .stream()
                .map(Cost::parse)
                .toList());
      }
    }
  }

  private Throughput() {}

  static void overGrpc(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Meter meter = new Meter(backend, scale);
      Cost limit = meter.measure(Side.BARE, 4_000_000, 1);
      for (int producers : new int[] {1, 4}) {
        String title = producers == 1 ? "1 producer" : producers + " producers";
        Cost google = meter.measure(Side.GOOGLE, 600_000, producers);
        Cost sluice = meter.measure("grpc", 5_000_000, producers);
        results.add(
            title + ", entries", Unit.RATE, sluice.perSecond(), Side.GOOGLE, google.perSecond(), 7);
        results.add(
            title + ", CPU", Unit.MICROS, sluice.cpuMicros(), Side.GOOGLE, google.cpuMicros(), 8);
        results.add(
            title + ", allocation",
            Unit.BYTES,
            sluice.allocatedBytes(),
            Side.GOOGLE,
            google.allocatedBytes(),
            16);
        results.add(
            title + ", entries", Unit.RATE, sluice.perSecond(), Side.BARE, limit.perSecond(), 0.65);
      }
    }
  }

  static void toASlowServer(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      backend.behave("delay 50");
      Meter meter = new Meter(backend, scale);
      results.add(
          "50 ms latency, entries",
          Unit.RATE,
          meter.measure("grpc", 1_500_000, 1).perSecond(),
          Side.GOOGLE,
          meter.measure(Side.GOOGLE, 300_000, 1).perSecond(),
          3);
    }
  }

  static void toAFile(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Meter meter = new Meter(backend, scale);
      Cost sluice = meter.measure("file", 1_000_000, 1);
      for (String peer : List.of(Side.LOG4J, Side.LOGSTASH)) {
        Cost cost = meter.measure(peer, 1_000_000, 1);
        results.add("File, entries", Unit.RATE, sluice.perSecond(), peer, cost.perSecond(), 1);
        results.add("File, CPU", Unit.MICROS, sluice.cpuMicros(), peer, cost.cpuMicros(), 1);
        results.add(
            "File, allocation",
            Unit.BYTES,
            sluice.allocatedBytes(),
            peer,
            cost.allocatedBytes(),
            0);
      }
    }
  }

  /**
   * Ten times as much of something may cost ten times as much; ten producers, no more than that.
   */
  static void growth(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Meter meter = new Meter(backend, scale);
      String[] heap = {"-Xms128m", "-Xmx128m"};
      double standard = meter.measure("grpc", 1_500_000, 1, heap).cpuMicros();
      Map<String, Cost> tenfold = new LinkedHashMap<>();
      tenfold.put("size", meter.measure("grpc", 300_000, 1, heap[0], heap[1], "-Dpadding=2800"));
      tenfold.put("fields", meter.measure("grpc", 300_000, 1, heap[0], heap[1], "-DmoreFields=45"));
      tenfold.put("producers", meter.measure("grpc", 1_500_000, 10, heap));
      tenfold.forEach(
          (what, cost) ->
              results.add(
                  "Ten times the " + what + ", CPU",
                  Unit.MICROS,
                  cost.cpuMicros(),
                  "the standard entry",
                  standard,
                  0.1));
    }
  }
}
