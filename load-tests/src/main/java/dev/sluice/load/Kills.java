package dev.sluice.load;

import com.google.logging.v2.LogEntry;
import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.ReactiveLogger;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.load.Results.Unit;
import dev.sluice.testing.ChildJvm;
import io.grpc.Status;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * Kills a service at random moments, again and again, while the emulator goes up and down. Then it
 * compares what was stored with what each life had logged.
 */
public final class Kills {
  private static final int KILLS = 200;
  private static final long FLUSH_INTERVAL_MILLIS = 200;

  /** The flush interval, and the time that a loaded machine may take to write a batch. */
  private static final long WINDOW_MILLIS = FLUSH_INTERVAL_MILLIS + 100;

  /** The service logs a burst of this many entries each millisecond, and then says so. */
  private static final int BURST = 2;

  private static final List<Reply> MOODS =
      List.of(
          Reply.normally(),
          Reply.normally(),
          Reply.after(Duration.ofMillis(300)),
          Reply.hang(),
          Reply.loseAcknowledgement(),
          Reply.fail(Status.UNAVAILABLE),
          Reply.fail(Status.PERMISSION_DENIED),
          Reply.fail(Status.RESOURCE_EXHAUSTED));

  /** For each burst of one life, how many milliseconds before the kill it was logged. */
  private final List<List<Long>> ages = new ArrayList<>();

  private final Map<Integer, BitSet> stored = new ConcurrentHashMap<>();
  private final AtomicLong storedTwice = new AtomicLong();
  private final Random random = new Random(17);

  private Kills() {}

  static void run(Results results, double scale) throws Exception {
    Kills kills = new Kills();
    try (TemporaryFolder folder = new TemporaryFolder();
        LoggingEmulator emulator =
            LoggingEmulator.builder().history(1 << 20, 1L << 30).onStored(kills::note).start()) {
      Map<String, String> environment = new HashMap<>(emulator.environment());
      environment.put("LOG_SPOOL_DIR", folder.path.toString());
      for (int life = 0; life < Math.max(2, KILLS * scale); life++) {
        kills.liveAndDie(life, emulator, environment);
      }
      emulator.reply(Reply.normally());
      LogStats last =
          LogClient.builder(Clients.LOG)
              .environment(environment)
              .build()
              .shutdown(Duration.ofMinutes(2))
              .block();
      Bench.progress(
          "The last start: %s. Hidden as duplicates: %,d",
          String.valueOf(last), emulator.duplicates());
    }
    kills.judge(results, scale);
  }

  private void liveAndDie(int life, LoggingEmulator emulator, Map<String, String> environment)
      throws InterruptedException {
    List<Long> times = new ArrayList<>();
    long killedAt;
    try (ChildJvm service = ChildJvm.start(Kills.class, environment, Integer.toString(life))) {
      for (int left = 1 + random.nextInt(1500); left > 0; left--) {
        times.add(Long.parseLong(service.readLine()));
        if (random.nextInt(500) == 0) {
          emulator.reply(MOODS.get(random.nextInt(MOODS.size())));
        }
      }
      killedAt = System.currentTimeMillis();
    }
    ages.add(times.stream().map(time -> killedAt - time).toList());
  }

  private void note(LogEntry entry) {
    String life = entry.getLabelsOrDefault("life", "");
    if (!life.isEmpty()) {
      BitSet numbers = stored.computeIfAbsent(Integer.parseInt(life), key -> new BitSet());
      int number = (int) entry.getJsonPayload().getFieldsOrThrow("number").getNumberValue();
      storedTwice.addAndGet(numbers.get(number) ? 1 : 0);
      numbers.set(number);
    }
  }

  private void judge(Results results, double scale) {
    long due = 0;
    long arrived = 0;
    long oldestLost = 0;
    for (int life = 0; life < ages.size(); life++) {
      BitSet numbers = stored.getOrDefault(life, new BitSet());
      for (int number = 0; number < ages.get(life).size() * BURST; number++) {
        long age = ages.get(life).get(number / BURST);
        due += age > WINDOW_MILLIS ? 1 : 0;
        arrived += age > WINDOW_MILLIS && numbers.get(number) ? 1 : 0;
        oldestLost = Math.max(oldestLost, numbers.get(number) ? 0 : age);
      }
    }
    long distinct = stored.values().stream().mapToLong(BitSet::cardinality).sum();
    results.add(
        "Logged over " + WINDOW_MILLIS + " ms before a kill",
        Unit.COUNT,
        (double) due,
        "of those, stored",
        (double) arrived);
    results.add(
        "Entries stored",
        Unit.COUNT,
        (double) (distinct + storedTwice.get()),
        "different entries",
        (double) distinct);
    results.add(
        "Age of the oldest lost entry",
        Unit.MILLIS,
        (double) oldestLost,
        "the flush interval",
        (double) FLUSH_INTERVAL_MILLIS);
    Bench.require(storedTwice.get() == 0, storedTwice + " entries were stored twice");
    // The window is a time, which a smoke run on a busy machine does not judge.
    Bench.require(
        scale < 1 || due == arrived, "An entry was lost " + oldestLost + " ms before a kill");
  }

  /** The service, with default settings. It logs for at most a minute. */
  public static void main(String[] arguments) {
    ReactiveLogger log = LogClient.fromEnvironment(Clients.LOG).logger(StandardEntry.TOPIC);
    for (int number = 0; number < 60_000 * BURST; LockSupport.parkNanos(1_000_000)) {
      for (int i = 0; i < BURST; i++) {
        log.atInfo().label("life", arguments[0]).field("number", number++).log("alive");
      }
      System.out.println(System.currentTimeMillis());
    }
  }
}
