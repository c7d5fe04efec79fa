package dev.sluice.emulator.internal.page;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Service;
import dev.sluice.emulator.internal.Unit;

/**
 * An entry in the index. Ids count from 1 in order of arrival. The rest is copied here so that a
 * pass over the index need not visit the entries.
 *
 * @param failed whether it is the own entry of a unit that has failed
 */
record Stored(
    long id,
    LogEntry entry,
    String trace,
    Service service,
    long epochMillis,
    Band band,
    boolean failed) {
  static Stored of(long id, LogEntry entry) {
    Unit unit = Unit.of(entry);
    return new Stored(
        id,
        entry,
        entry.getTrace(),
        Service.of(entry),
        entry.getTimestamp().getSeconds() * 1000 + entry.getTimestamp().getNanos() / 1_000_000,
        Band.of(entry.getSeverityValue()),
        unit != null && unit.result() == Unit.Result.FAILED);
  }
}
