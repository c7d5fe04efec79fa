package dev.sluice.load;

import dev.sluice.load.Results.Unit;
import java.util.List;

/** The standard entry as OTLP over HTTP, beside OpenTelemetry's SDK. */
final class OtlpThroughput {
  /** The most standard entries that fit a request of 4 MiB, in round figures. */
  private static final String LARGEST_BATCH = "-Dbatch=18000";

  private OtlpThroughput() {}

  static void run(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      backend.listenForOtlp();
      Throughput.Meter meter = new Throughput.Meter(backend, scale);
      onLoopback(results, meter);
      backend.behave("delay 50");
      withLatency(results, meter);
    }
  }

  private static void onLoopback(Results results, Throughput.Meter meter) throws Exception {
    List<Cost> costs =
        meter.measure(meter.job(Side.OTLP, 3_000_000, 1), meter.job(Side.OTEL_SDK, 1_000_000, 1));
    Cost sluice = costs.get(0);
    Cost sdk = costs.get(1);
    results.add("Entries", Unit.RATE, sluice.perSecond(), Side.OTEL_SDK, sdk.perSecond());
    results.add("CPU", Unit.MICROS, sluice.cpuMicros(), Side.OTEL_SDK, sdk.cpuMicros());
    results.add(
        "Allocation", Unit.BYTES, sluice.allocatedBytes(), Side.OTEL_SDK, sdk.allocatedBytes());
  }

  private static void withLatency(Results results, Throughput.Meter meter) throws Exception {
    List<Cost> costs =
        meter.measure(
            meter.job(Side.OTLP, 1_000_000, 1),
            meter.job(Side.OTEL_SDK, 100_000, 1),
            meter.job(Side.OTLP, 2_000_000, 1, "-Dqueue=131072"),
            meter.job(Side.OTEL_SDK, 360_000, 1, LARGEST_BATCH));
    results.add(
        "50 ms latency, entries",
        Unit.RATE,
        costs.get(0).perSecond(),
        Side.OTEL_SDK,
        costs.get(1).perSecond());
    results.add(
        "50 ms latency, both at their largest",
        Unit.RATE,
        costs.get(2).perSecond(),
        Side.OTEL_SDK,
        costs.get(3).perSecond());
  }
}
