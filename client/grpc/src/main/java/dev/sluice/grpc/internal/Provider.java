package dev.sluice.grpc.internal;

import dev.sluice.Destination;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.internal.setup.DestinationProvider;

/** Answers {@code LOG_DESTINATION=stackdriver}. */
public final class Provider implements DestinationProvider {
  @Override
  public Destination create() {
    return CloudLogging.builder().build();
  }
}
