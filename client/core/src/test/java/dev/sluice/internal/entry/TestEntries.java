package dev.sluice.internal.entry;

import dev.sluice.Severity;
import dev.sluice.context.internal.Pairs;
import java.time.Instant;

/** Entries for the tests of what comes after capture. */
public final class TestEntries {
  private TestEntries() {}

  public static Entry of(
      long sequence, Severity severity, Instant time, String topic, String message) {
    return new Entry(
        sequence,
        severity,
        time.getEpochSecond(),
        time.getNano(),
        topic,
        message,
        Pairs.empty(),
        Pairs.empty(),
        null,
        OptionalParts.NONE,
        null,
        null);
  }
}
