package dev.sluice.grpc.internal;

import dev.sluice.Destination;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.internal.setup.ApiDestinationProvider;

/** Answers {@code LOG_DESTINATION=stackdriver}. */
public final class Provider implements ApiDestinationProvider {
  @Override
  public Destination create() {
    return CloudLogging.builder().build();
  }
}
