package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;

/**
 * A unit's place in its trace. Without a tracer, the first half of its id is the second half of its
 * caller's.
 *
 * @param id empty if its entry has none
 * @param end in epoch milliseconds, and infinite while it is in progress
 */
public record Span(LogEntry entry, String id, String service, double start, double end) {
  private static final int DIGITS = 16;

  public static Span of(LogEntry entry) {
    // A millisecond more, since the start was rounded down.
    double end = Unit.isInProgress(entry) ? Double.POSITIVE_INFINITY : Unit.endOf(entry) + 1;
    return new Span(entry, entry.getSpanId(), Service.of(entry).name(), Unit.startOf(entry), end);
  }

  /** Returns the empty string for an id of another form. */
  public static String firstHalf(String id) {
    return id.length() == DIGITS ? id.substring(0, DIGITS / 2) : "";
  }

  public static String secondHalf(String id) {
    return id.length() == DIGITS ? id.substring(DIGITS / 2) : "";
  }

  public boolean wasOpenAt(double time) {
    return start <= time && time <= end;
  }
}
