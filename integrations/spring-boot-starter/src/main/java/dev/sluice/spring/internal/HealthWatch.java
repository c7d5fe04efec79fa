package dev.sluice.spring.internal;

import static java.util.concurrent.TimeUnit.MINUTES;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.internal.adapter.ClientAccess;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/** Judges the client. Its bad status is one that Actuator leaves out of the overall status. */
final class HealthWatch {
  private static final long MEMORY = MINUTES.toNanos(1);

  private final LogClient client;

  /** The destinations whose latest attempt failed. */
  private final Set<String> failing = ConcurrentHashMap.newKeySet();

  private long lost;
  private long lossSeenAt;

  HealthWatch(LogClient client) {
    this.client = client;
    ClientAccess.of(client)
        .listen(
            destination ->
                (entries, nanos, stored) -> {
                  if (stored) {
                    failing.remove(destination);
                  } else {
                    failing.add(destination);
                  }
                });
  }

  /** DEGRADED while a destination fails, and for a minute after a check first sees a loss. */
  synchronized String status() {
    LogStats stats = client.stats();
    if (stats.dropped() + stats.failed() > lost) {
      lost = stats.dropped() + stats.failed();
      lossSeenAt = System.nanoTime();
    }
    return failing.isEmpty() && (lost == 0 || System.nanoTime() - lossSeenAt > MEMORY)
        ? "UP"
        : "DEGRADED";
  }

  Map<String, Object> details() {
    Map<String, Object> details = new LinkedHashMap<>();
    client
        .statsByDestination()
        .forEach(
            (name, stats) ->
                details.put(
                    name,
                    new TreeMap<>(
                        Map.of(
                            "failing",
                            failing.contains(name),
                            "pending",
                            stats.pending(),
                            "spooled",
                            stats.spooled(),
                            "recovered",
                            stats.recovered(),
                            "delivered",
                            stats.delivered(),
                            "dropped",
                            stats.dropped(),
                            "failed",
                            stats.failed()))));
    return details;
  }
}
