package dev.sluice.micrometer;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.internal.adapter.ClientAccess;
import io.micrometer.tracing.Tracer;

/** Joins entries to spans that are made with a {@code Tracer}. Needs {@code micrometer-tracing}. */
public final class SluiceTracing {
  private SluiceTracing() {}

  /**
   * From now on, the client's entries carry this tracer's current span. The spans of observations
   * and of OpenTelemetry are found without it.
   */
  public static void follow(Tracer tracer, LogClient client) {
    requireNonNull(tracer, "tracer");
    ClientAccess.of(client).followTracer(tracer);
  }
}
