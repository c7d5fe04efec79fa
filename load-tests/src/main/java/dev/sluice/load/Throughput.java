package dev.sluice.load;

import dev.sluice.testing.ChildJvm;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Sends the standard entry, losslessly, with each client in turn. */
public final class Throughput {
  private static final int WARM_UP_ROUNDS = 3;
  private static final int ROUNDS = 5;

  private Throughput() {}

  public static void main(String[] arguments) throws Exception {
    try (Backend backend = new Backend()) {
      Cost google = measure(backend, "google", 400_000);
      Cost sluice = measure(backend, "sluice", 3_000_000);
      System.out.printf(
          Locale.ROOT,
          "Sluice has %.1f times the rate, 1/%.1f of the CPU and 1/%.1f of the allocation.%n",
          google.nanos() / sluice.nanos(),
          google.cpuNanos() / sluice.cpuNanos(),
          google.allocatedBytes() / sluice.allocatedBytes());
    }
  }

  private static Cost measure(Backend backend, String side, int entries)
      throws InterruptedException {
    List<Cost> rounds = new ArrayList<>();
    try (ChildJvm producer =
        backend.startClient(List.of("-Xms512m", "-Xmx512m"), Producer.class, side)) {
      for (int round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
        Cost cost = Cost.parse(producer.ask(String.valueOf(entries)));
        long counted = backend.takeCount();
        System.out.printf(
            Locale.ROOT,
            "%s: %,.0f entries/s, %.2f us CPU, %.0f B%n",
            side,
            cost.perSecond(),
            cost.cpuNanos() / 1000,
            cost.allocatedBytes());
        if (round >= 0 && counted != entries) {
          throw new IllegalStateException(
              side + " sent " + entries + " entries, but " + counted + " arrived");
        }
        if (round >= 0) {
          rounds.add(cost);
        }
      }
    }
    return Cost.median(rounds);
  }
}
