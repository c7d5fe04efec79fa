package dev.sluice.internal.setup;

import dev.sluice.Destination;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.TopicHierarchy;
import java.time.Duration;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One destination, and where it departs from its client. Null means that it does not. */
public final class DestinationSettings {
  final Destination destination;
  public @Nullable String name;
  public Severity level = Severity.TRACE;
  public @Nullable Set<String> topics;
  public @Nullable Integer maxQueuedEntries;
  public @Nullable Long maxQueuedBytes;
  public @Nullable Duration maxWait;

  public DestinationSettings(Destination destination) {
    this.destination = destination;
  }

  Predicate<Entry> filter() {
    Severity lowest = level;
    Set<String> wanted = topics;
    return entry ->
        entry.severity().isAtLeast(lowest)
            && (wanted == null
                || TopicHierarchy.nearest(
                        entry.topic(), topic -> wanted.contains(topic) ? topic : null)
                    != null);
  }
}
