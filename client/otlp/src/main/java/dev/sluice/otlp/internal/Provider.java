package dev.sluice.otlp.internal;

import dev.sluice.Destination;
import dev.sluice.internal.setup.DestinationProvider;
import dev.sluice.otlp.Otlp;

/** Answers {@code LOG_DESTINATION=otlp}. */
public final class Provider implements DestinationProvider {
  @Override
  public Destination create() {
    return Otlp.builder().build();
  }
}
