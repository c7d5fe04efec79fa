package dev.sluice.internal.setup;

import dev.sluice.Destination;

/** The class through which an optional module, if present, offers its destination. */
public interface DestinationProvider {
  Destination create();
}
