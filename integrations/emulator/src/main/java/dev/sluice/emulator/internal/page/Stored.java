package dev.sluice.emulator.internal.page;

import com.google.logging.v2.LogEntry;

/**
 * An entry in the index. Ids count from 1 in order of arrival. The rest is copied here so that a
 * pass over the index need not visit the entries.
 */
record Stored(
    long id, LogEntry entry, String trace, long epochMillis, Band band, boolean failedRequest) {
  static Stored of(long id, LogEntry entry) {
    return new Stored(
        id,
        entry,
        entry.getTrace(),
        entry.getTimestamp().getSeconds() * 1000 + entry.getTimestamp().getNanos() / 1_000_000,
        Band.of(entry.getSeverityValue()),
        entry.getHttpRequest().getStatus() >= 500);
  }
}
