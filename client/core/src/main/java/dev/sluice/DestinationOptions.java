package dev.sluice;

import static java.util.Objects.requireNonNull;

import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.setup.DestinationSettings;
import java.util.List;
import java.util.Set;

/** What one destination does differently from the rest of its client. */
public final class DestinationOptions {
  private final DestinationSettings settings;

  DestinationOptions(DestinationSettings settings) {
    this.settings = settings;
  }

  /** Sets its name in statistics and reports. */
  public DestinationOptions name(String name) {
    settings.name = LogName.requireId("name", name);
    return this;
  }

  /** Sets the lowest severity that it takes, of those that the client's levels let through. */
  public DestinationOptions level(Severity level) {
    settings.level = requireNonNull(level, "level");
    return this;
  }

  /** Limits it to these topics, and those below them. */
  public DestinationOptions topics(String... topics) {
    settings.topics = Set.copyOf(List.of(topics));
    return this;
  }

  public DestinationOptions maxQueuedEntries(int maxQueuedEntries) {
    settings.maxQueuedEntries = Capacity.requireEntries("maxQueuedEntries", maxQueuedEntries);
    return this;
  }

  public DestinationOptions maxQueuedBytes(long maxQueuedBytes) {
    settings.maxQueuedBytes = Capacity.requireBytes("maxQueuedBytes", maxQueuedBytes);
    return this;
  }

  public DestinationOptions whenFull(Overflow whenFull) {
    settings.maxWait = requireNonNull(whenFull, "whenFull").maxWait();
    return this;
  }
}
