package dev.sluice;

import java.time.Instant;

/** The entries that one destination has lost since its last report. */
public interface LossReport {
  /** Returns the destination's name, as in {@link LogClient#statsByDestination}. */
  String destination();

  long count();

  long count(LossCause cause);

  long count(Severity severity);

  /** Returns the timestamp of the earliest lost entry, to the millisecond. */
  Instant earliest();

  Instant latest();

  /** Returns the latest error of the destination in words, or nothing if it gave none. */
  String reason();
}
