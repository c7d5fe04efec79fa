package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.io.IOException;
import java.util.List;

/** The scenarios that log as fast as they can: the median of five rounds, after five to warm up. */
final class Throughput {
  record Meter(Backend backend, double scale) {
    Run.Job job(String side, int entries, int producers, String... options) {
      int unit = BareLoop.BATCH * producers;
      int scaled = Math.max(1, (int) (entries * scale) / unit) * unit;
      return new Run.Job(side, "flat-out", scaled, producers, List.of(options));
    }

    List<Cost> measure(Run.Job... jobs) throws IOException, InterruptedException {
      return Run.inTurns(backend, Bench.rounds(5, scale), Bench.rounds(5, scale), List.of(jobs))
          .stream()
          .map(rounds -> Cost.median(rounds.stream().map(Cost::parse).toList()))
          .toList();
    }
  }

  private Throughput() {}

  static void overGrpc(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Meter meter = new Meter(backend, scale);
      for (int producers : new int[] {1, 4}) {
        String title = producers == 1 ? "1 producer" : producers + " producers";
        List<Cost> costs =
            meter.measure(
                meter.job(Side.GOOGLE, 400_000, producers),
                meter.job("grpc", 4_000_000, producers),
                meter.job(Side.BARE, 4_000_000, 1));
        Cost google = costs.get(0);
        Cost sluice = costs.get(1);
        Cost limit = costs.get(2);
        results.add(
            title + ", entries", Unit.RATE, sluice.perSecond(), Side.GOOGLE, google.perSecond());
        results.add(
            title + ", CPU", Unit.MICROS, sluice.cpuMicros(), Side.GOOGLE, google.cpuMicros());
        results.add(
            title + ", allocation",
            Unit.BYTES,
            sluice.allocatedBytes(),
            Side.GOOGLE,
            google.allocatedBytes());
        results.add(
            title + ", entries", Unit.RATE, sluice.perSecond(), Side.BARE, limit.perSecond());
      }
    }
  }

  static void toASlowServer(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      backend.behave("delay 50");
      Meter meter = new Meter(backend, scale);
      List<Cost> costs =
          meter.measure(meter.job("grpc", 1_500_000, 1), meter.job(Side.GOOGLE, 300_000, 1));
      results.add(
          "50 ms latency, entries",
          Unit.RATE,
          costs.get(0).perSecond(),
          Side.GOOGLE,
          costs.get(1).perSecond());
    }
  }

  static void toAFile(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Meter meter = new Meter(backend, scale);
      List<String> sides = List.of("file", Side.LOG4J, Side.LOGSTASH);
      List<Cost> costs =
          meter.measure(
              sides.stream().map(side -> meter.job(side, 1_000_000, 1)).toArray(Run.Job[]::new));
      Cost sluice = costs.get(0);
      for (int side = 1; side < sides.size(); side++) {
        String peer = sides.get(side);
        Cost cost = costs.get(side);
        results.add("File, entries", Unit.RATE, sluice.perSecond(), peer, cost.perSecond());
        results.add("File, CPU", Unit.MICROS, sluice.cpuMicros(), peer, cost.cpuMicros());
        results.add(
            "File, allocation", Unit.BYTES, sluice.allocatedBytes(), peer, cost.allocatedBytes());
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
      List<Cost> costs =
          meter.measure(
              meter.job("grpc", 1_500_000, 1, heap),
              meter.job("grpc", 300_000, 1, heap[0], heap[1], "-Dpadding=2800"),
              meter.job("grpc", 300_000, 1, heap[0], heap[1], "-DmoreFields=45"),
              meter.job("grpc", 1_500_000, 10, heap));
      List<String> tenfold = List.of("size", "fields", "producers");
      for (int i = 0; i < tenfold.size(); i++) {
        results.add(
            "Ten times the " + tenfold.get(i) + ", CPU",
            Unit.MICROS,
            costs.get(i + 1).cpuMicros(),
            "the standard entry",
            costs.get(0).cpuMicros());
      }
    }
  }
}
