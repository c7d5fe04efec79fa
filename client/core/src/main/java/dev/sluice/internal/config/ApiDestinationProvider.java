package dev.sluice.internal.config;

import dev.sluice.Destination;

/** The class through which {@code sluice-grpc}, if present, offers the Cloud Logging API. */
public interface ApiDestinationProvider {
  Destination create();
}
