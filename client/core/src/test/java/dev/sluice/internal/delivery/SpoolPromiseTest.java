package dev.sluice.internal.delivery;

import static dev.sluice.internal.delivery.VirtualDelivery.PROBLEM;
import static dev.sluice.internal.delivery.VirtualDelivery.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.VirtualDelivery.Sent;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Runs one random schedule of entries and faults with a spool and without. Every entry that arrives
 * without it must arrive with it.
 */
@ExtendWith(ResumeAtOnce.class)
class SpoolPromiseTest {
  private static final int TICK = 100;
  private static final Outcome DENIED = new Outcome.Denied(PROBLEM);
  private static final Outcome THROTTLED = new Outcome.Unavailable(PROBLEM, true);

  /** What the destination says to a call with only sound entries, and after how many ms. */
  private record Service(Outcome answer, int latency) {}

  private static final Service HEALTHY = new Service(Outcome.STORED, 0);
  private static final List<Service> PASSING_FAULTS =
      List.of(
          HEALTHY,
          new Service(Outcome.STORED, 200),
          new Service(Outcome.STORED, 2000),
          new Service(UNAVAILABLE, 0),
          new Service(UNAVAILABLE, 3000),
          new Service(THROTTLED, 0));

  /**
   * What a schedule is drawn from.
   *
   * @param odd the kinds of entry that the destination never takes
   * @param longestFault in ms
   */
  private record Scenario(
      int queueEntries,
      long spoolBytes,
      long maxWait,
      List<Service> services,
      List<String> odd,
      int longestFault,
      boolean diskFails) {}

  @TempDir Path directory;

  static IntStream seeds() {
    return IntStream.rangeClosed(1, Integer.getInteger("seeds", 8));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void spoolWithRoom_throughAnyFaults(int seed) {
    List<Service> services = new ArrayList<>(PASSING_FAULTS);
    services.add(new Service(DENIED, 0));
    List<String> odd = List.of("denied", "poison", "unknown");

    compare(new Scenario(64, 16 << 20, 0, services, odd, 400_000, false), seed);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void tinySpoolOnABadDisk_whileTheQueueHasRoom(int seed) {
    compare(new Scenario(1200, 64 << 10, 0, PASSING_FAULTS, List.of("denied"), 8000, true), seed);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void tinySpool_underAJobThatWaitsForRoom(int seed) {
    compare(
        new Scenario(64, 64 << 10, Nanos.NEVER, PASSING_FAULTS, List.of("denied"), 8000, false),
        seed);
  }

  private void compare(Scenario scenario, int seed) {
    Set<String> without = new Run(scenario, null).play(seed);
    VirtualSpool spool = new VirtualSpool(directory, scenario.spoolBytes);
    spool.replayBytesPerSecond = 64 << 10;
    Run run = new Run(scenario, spool);
    Set<String> with = run.play(seed);
    spool.close();

    assertThat(without).isNotEmpty();
    assertThat(without.stream().filter(entry -> !with.contains(entry))).isEmpty();
    assertThat(run.virtual.stats().delivered()).isEqualTo(with.size());
    assertThat(run.virtual.stats().pending()).isEqualTo(run.virtual.stats().spooled());
  }

  private static final class Run {
    final VirtualDelivery virtual;
    private final Scenario scenario;
    private final Set<String> arrived = new HashSet<>();
    private final List<Sent> open = new ArrayList<>();
    private Service service = HEALTHY;
    private int seen;
    private long now;

    Run(Scenario scenario, VirtualSpool spool) {
      this.scenario = scenario;
      this.virtual =
          new VirtualDelivery(
              new Capacity(scenario.queueEntries, 8 << 20),
              new Capacity(8, 1 << 18),
              4,
              scenario.maxWait,
              spool);
    }

    /** Returns the entries that have arrived by a while after the last fault. */
    Set<String> play(int seed) {
      Random random = new Random(seed);
      int logged = 0;
      for (int phase = 0; phase < 12; phase++) {
        service = phase == 0 ? HEALTHY : pick(scenario.services, random);
        setDisk(scenario.diskFails ? random.nextInt(6) : -1);
        boolean mixed = random.nextBoolean();
        for (int burst = 0; burst < 10; burst++) {
          for (int left = 1 + random.nextInt(8); left > 0; left--) {
            String kind = mixed && random.nextInt(5) == 0 ? pick(scenario.odd, random) : "sound";
            log(kind + " " + logged++ + " ".repeat(random.nextInt(1000)));
          }
          virtual.flush().cancel(false);
          pass(random.nextInt(4) * TICK);
        }
        pass(random.nextInt(random.nextInt(4) == 0 ? scenario.longestFault : 2000));
      }
      service = HEALTHY;
      setDisk(-1);
      pass(400_000);
      return arrived;
    }

    private static <T> T pick(List<T> choices, Random random) {
      return choices.get(random.nextInt(choices.size()));
    }

    private void setDisk(int fault) {
      if (virtual.spool != null) {
        virtual.spool.hung = fault == 0;
        virtual.spool.failing = fault == 1;
      }
    }

    private void log(String message) {
      Entry entry = virtual.entry(Severity.INFO, message);
      if (scenario.maxWait == 0) {
        virtual.delivery.intake.offer(entry);
      } else {
        virtual.delivery.intake.write(entry).subscribe();
      }
    }

    private void pass(long millis) {
      for (long end = now + millis; now < end; now += TICK) {
        open.addAll(virtual.attempts.subList(seen, virtual.attempts.size()));
        seen = virtual.attempts.size();
        open.removeIf(
            call -> now - call.atMillis() >= service.latency && call.outcome().complete(of(call)));
        virtual.advance(TICK);
      }
    }

    /** A denied entry is refused alone, while the other odd kinds fail their whole call. */
    private Outcome of(Sent call) {
      List<String> messages = call.messages().stream().map(String::strip).toList();
      if (!service.answer.equals(Outcome.STORED)) {
        return service.answer;
      }
      if (messages.stream().anyMatch(message -> message.startsWith("poison"))) {
        return UNAVAILABLE;
      }
      if (messages.stream().anyMatch(message -> message.startsWith("unknown"))
          || messages.stream().allMatch(message -> message.startsWith("denied"))) {
        return DENIED;
      }
      Map<Integer, Outcome.Problem> refused = new HashMap<>();
      for (int i = 0; i < messages.size(); i++) {
        if (messages.get(i).startsWith("denied")) {
          refused.put(i, PROBLEM);
        } else if (messages.get(i).startsWith("sound")) {
          arrived.add(messages.get(i));
        }
      }
      return new Outcome.Stored(refused);
    }
  }
}
