package dev.sluice.micrometer;

import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.LogClient;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.adapter.ClientAccess.AttemptListener;
import dev.sluice.internal.adapter.Library;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * A client's meters, {@code sluice.*}, tagged with its {@code log} and each {@code destination}.
 */
public final class SluiceMetrics implements MeterBinder {
  private final LogClient client;

  public SluiceMetrics(LogClient client) {
    Library.require(Library.MICROMETER);
    this.client = requireNonNull(client, "client");
  }

  @Override
  public void bindTo(MeterRegistry registry) {
    ClientAccess access = ClientAccess.of(client);
    access.listen(
        destination ->
            new Meters(
                    registry,
                    access,
                    destination,
                    Tags.of("log", access.logId(), "destination", destination))
                .register());
  }

  private record Meters(
      MeterRegistry registry, ClientAccess client, String destination, Tags tags) {
    AttemptListener register() {
      gauge(
          "sluice.queue.entries",
          "Entries that are waiting, queued, in flight or in the spool",
          LogStats::pending);
      gauge("sluice.queue.bytes", "The estimated heap of those entries", LogStats::pendingBytes);
      gauge("sluice.spool.entries", "Those of the entries that are on disk", LogStats::spooled);
      counter("sluice.entries.recovered", tags, LogStats::recovered);
      counter("sluice.entries.offered", tags, LogStats::offered);
      counter("sluice.entries.delivered", tags, LogStats::delivered);
      counter("sluice.retries", tags, LogStats::retries);
      for (LossCause cause : LossCause.values()) {
        counter(
            cause.isDrop() ? "sluice.entries.dropped" : "sluice.entries.failed",
            tags.and("cause", cause.name().toLowerCase(Locale.ROOT)),
            stats -> stats.lost(cause));
      }
      DistributionSummary sizes =
          DistributionSummary.builder("sluice.batch.entries").tags(tags).register(registry);
      Timer succeeded = registry.timer("sluice.calls", tags.and("outcome", "success"));
      Timer failed = registry.timer("sluice.calls", tags.and("outcome", "failure"));
      return (entries, nanos, stored) -> {
        sizes.record(entries);
        (stored ? succeeded : failed).record(nanos, NANOSECONDS);
      };
    }

    private void gauge(String name, String description, ToDoubleFunction<LogStats> figure) {
      Gauge.builder(name, client, reading(figure))
          .description(description)
          .tags(tags)
          .register(registry);
    }

    private void counter(String name, Tags all, ToDoubleFunction<LogStats> figure) {
      FunctionCounter.builder(name, client, reading(figure)).tags(all).register(registry);
    }

    /** Micrometer holds its subject weakly, so the function must not capture this record. */
    private ToDoubleFunction<ClientAccess> reading(ToDoubleFunction<LogStats> figure) {
      String name = destination;
      return subject ->
          figure.applyAsDouble(requireNonNull(subject.statsByDestination().get(name)));
    }
  }
}
