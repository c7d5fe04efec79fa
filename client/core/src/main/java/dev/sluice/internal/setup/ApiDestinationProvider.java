package dev.sluice.internal.setup;

import dev.sluice.Destination;

/** The class through which {@code sluice-grpc}, if present, offers the Cloud Logging API. */
public interface ApiDestinationProvider {
  Destination create();
}
