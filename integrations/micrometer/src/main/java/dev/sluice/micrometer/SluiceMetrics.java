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
import java.util.function.Supplier;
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
                client,
                destination,
                Tags.of("log", access.logId(), "destination", destination)));
  }

  /** The meters hold it weakly, and the client keeps it alive as a listener. */
  private static final class Meters implements AttemptListener {
    private final MeterRegistry registry;
    private final Supplier<LogStats> stats;
    private final Tags tags;
    private final DistributionSummary sizes;
    private final Timer succeeded;
    private final Timer failed;

    Meters(MeterRegistry registry, LogClient client, String destination, Tags tags) {
      this.registry = registry;
      this.stats = () -> requireNonNull(client.statsByDestination().get(destination));
      this.tags = tags;
      this.sizes =
          DistributionSummary.builder("sluice.batch.entries").tags(tags).register(registry);
      this.succeeded = registry.timer("sluice.calls", tags.and("outcome", "success"));
      this.failed = registry.timer("sluice.calls", tags.and("outcome", "failure"));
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
            counts -> counts.lost(cause));
      }
    }

    @Override
    public void onAttempt(int entries, long nanos, boolean stored) {
      sizes.record(entries);
      (stored ? succeeded : failed).record(nanos, NANOSECONDS);
    }

    private void gauge(String name, String description, ToDoubleFunction<LogStats> figure) {
      Gauge.builder(name, this, reading(figure))
          .description(description)
          .tags(tags)
          .register(registry);
    }

    private void counter(String name, Tags all, ToDoubleFunction<LogStats> figure) {
      FunctionCounter.builder(name, this, reading(figure)).tags(all).register(registry);
    }

    /** Static, since the function must not capture what Micrometer is to hold weakly. */
    private static ToDoubleFunction<Meters> reading(ToDoubleFunction<LogStats> figure) {
      return meters -> figure.applyAsDouble(meters.stats.get());
    }
  }
}
