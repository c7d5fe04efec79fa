package dev.sluice.load;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.Overflow;
import dev.sluice.ReactiveLogger;
import dev.sluice.load.Results.Unit;
import dev.sluice.testing.ChildJvm;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import reactor.core.publisher.Flux;

/** Fills a spool during an outage, and times its replay. Each is a new JVM with a heap of 64 MB. */
public final class Replay {
  private static final List<Long> BYTES = List.of(1L << 30, 100L << 20);
  private static final int STEP = 10_000;

  private Replay() {}

  static void run(Results results, double scale) throws Exception {
    List<List<Cost>> rounds = List.of(new ArrayList<>(), new ArrayList<>());
    try (Backend backend = new Backend()) {
      for (int round = 0; round < Bench.rounds(3, scale); round++) {
        for (int size = 0; size < BYTES.size(); size++) {
          rounds.get(size).add(fillAndReplay(backend, (long) (BYTES.get(size) * scale)));
        }
      }
    }
    results.add(
        "Replaying 1 GiB",
        Unit.MILLIS,
        Cost.median(rounds.get(0)).nanos() / 1e6,
        "100 MiB",
        Cost.median(rounds.get(1)).nanos() / 1e6);
  }

  private static Cost fillAndReplay(Backend backend, long bytes) throws Exception {
    try (TemporaryFolder folder = new TemporaryFolder()) {
      List<String> options =
          List.of("-Xmx64m", "-XX:+ExitOnOutOfMemoryError", "-Dspool=" + folder.path);
      long entries;
      backend.behave("hang");
      try (ChildJvm filler = backend.startClient(options, Replay.class)) {
        entries = Long.parseLong(filler.ask("fill " + bytes));
      }
      backend.behave("delay 0");
      try (ChildJvm sender = backend.startClient(options, Replay.class)) {
        Cost cost = Cost.parse(sender.ask("replay"));
        long arrived = backend.takeCount();
        Bench.progress("%,d bytes, %,d entries: %,.0f ms", bytes, entries, cost.nanos() / 1e6);
        Bench.require(
            arrived == entries, entries + " entries were spooled, but " + arrived + " arrived");
        return cost;
      }
    }
  }

  public static void main(String[] arguments) {
    Commands.serve(
        words -> words.get(0).equals("fill") ? fill(Long.parseLong(words.get(1))) : replay());
  }

  private static long fill(long bytes) throws IOException {
    LogClient client = Clients.sluiceWithSpool(2L << 30).whenFull(Overflow.waitForRoom()).build();
    ReactiveLogger log = client.logger(StandardEntry.TOPIC);
    while (spoolBytes() < bytes) {
      Flux.range(0, STEP)
          .concatMap(id -> StandardEntry.fill(log.atInfo(), id).write(StandardEntry.MESSAGE))
          .contextWrite(StandardEntry.CONTEXT::storeIn)
          .blockLast();
    }
    LogStats stats = requireNonNull(client.shutdown(Duration.ZERO).block());
    Bench.require(stats.spooled() == stats.offered(), "Not all was spooled: " + stats);
    return stats.spooled();
  }

  /** The time runs from the end of {@code build()}, and so includes connecting. */
  private static Cost replay() throws Exception {
    LogClient client = Clients.sluiceWithSpool(2L << 30).build();
    return Cost.of(1, () -> client.flush().block());
  }

  private static long spoolBytes() throws IOException {
    try (Stream<Path> files = Files.list(Path.of(System.getProperty("spool")))) {
      return files.mapToLong(file -> file.toFile().length()).sum();
    }
  }
}
