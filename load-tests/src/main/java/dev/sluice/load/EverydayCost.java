package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.load.Results.Unit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What each kind of call costs, beside the others and beside the peers, all in one run. */
final class EverydayCost {
  /** Thousands of entries in a round, so that each takes a second or two. */
  private static final Map<Everyday, Integer> THOUSANDS =
      Map.of(
          Everyday.STANDARD,
          2000,
          Everyday.VARIED,
          1500,
          Everyday.SLF4J,
          1500,
          Everyday.RECORD,
          800,
          Everyday.EXCEPTION,
          120,
          Everyday.NEW_EXCEPTION,
          40,
          Everyday.REDACTED,
          800,
          Everyday.MIX,
          800);

  private EverydayCost() {}

  static void overGrpc(Results results, double scale) throws Exception {
    List<Everyday> ofGoogle =
        Stream.of(Everyday.values()).filter(kind -> kind != Everyday.REDACTED).toList();
    Map<Everyday, Cost> sluice = new EnumMap<>(Everyday.class);
    Map<Everyday, Cost> google = new EnumMap<>(Everyday.class);
    try (Backend backend = new Backend()) {
      Throughput.Meter meter = new Throughput.Meter(backend, scale);
      List<Run.Job> jobs = new ArrayList<>();
      Stream.of(Everyday.values()).forEach(kind -> jobs.add(job(meter, Side.EVERYDAY, kind, 1)));
      ofGoogle.forEach(
          kind -> jobs.add(job(meter, Side.GOOGLE, kind, kind == Everyday.NEW_EXCEPTION ? 2 : 7)));
      Iterator<Cost> costs = meter.measure(jobs.toArray(Run.Job[]::new)).iterator();
      Stream.of(Everyday.values()).forEach(kind -> sluice.put(kind, costs.next()));
      ofGoogle.forEach(kind -> google.put(kind, costs.next()));
    }
    google.forEach(
        (kind, peer) -> {
          Cost ours = requireNonNull(sluice.get(kind));
          String name = kind == Everyday.SLF4J ? "Google's appender" : Side.GOOGLE;
          if (kind == Everyday.STANDARD || kind == Everyday.MIX) {
            results.add(
                kind.title + ", entries", Unit.RATE, ours.perSecond(), name, peer.perSecond());
            results.add(
                kind.title + ", allocation",
                Unit.BYTES,
                ours.allocatedBytes(),
                name,
                peer.allocatedBytes());
          }
          compare(results, kind.title, ours, name, peer);
        });
    compare(
        results,
        Everyday.REDACTED.title,
        requireNonNull(sluice.get(Everyday.REDACTED)),
        "the varied call",
        requireNonNull(sluice.get(Everyday.VARIED)));
  }

  static void toAFile(Results results, double scale) throws Exception {
    try (Backend backend = new Backend()) {
      Throughput.Meter meter = new Throughput.Meter(backend, scale);
      for (Everyday kind : List.of(Everyday.SLF4J, Everyday.EXCEPTION)) {
        List<Cost> costs =
            meter.measure(
                job(meter, Side.EVERYDAY_FILE, kind, 2),
                job(meter, Side.LOG4J, kind, 5),
                job(meter, Side.LOGSTASH, kind, 5));
        compare(results, kind.title, costs.get(0), Side.LOG4J, costs.get(1));
        compare(results, kind.title, costs.get(0), Side.LOGSTASH, costs.get(2));
      }
    }
  }

  private static Run.Job job(Throughput.Meter meter, String side, Everyday kind, int divisor) {
    return meter.job(
        side, 1000 * requireNonNull(THOUSANDS.get(kind)) / divisor, 1, "-Dcall=" + kind);
  }

  private static void compare(Results results, String title, Cost ours, String name, Cost peer) {
    results.add(title + ", CPU", Unit.MICROS, ours.cpuMicros(), name, peer.cpuMicros());
    results.add(
        title + ", CPU in the caller",
        Unit.MICROS,
        ours.callerNanos() / 1000,
        name,
        peer.callerNanos() / 1000);
    results.add(
        title + ", allocation in the caller",
        Unit.BYTES,
        ours.callerBytes(),
        name,
        peer.callerBytes());
  }
}
