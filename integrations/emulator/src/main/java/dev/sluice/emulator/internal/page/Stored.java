package dev.sluice.emulator.internal.page;

import com.google.common.collect.Interner;
import com.google.common.collect.Interners;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Service;
import dev.sluice.emulator.internal.Statement;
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
    Statement statement,
    long epochMillis,
    Band band,
    boolean failed) {
  private static final Interner<Service> SERVICES = Interners.newWeakInterner();
  private static final Interner<Statement> STATEMENTS = Interners.newWeakInterner();

  static Stored of(long id, LogEntry entry) {
    Unit unit = Unit.of(entry);
    return new Stored(
        id,
        entry,
        entry.getTrace(),
        SERVICES.intern(Service.of(entry)),
        STATEMENTS.intern(Statement.of(entry).folded()),
        entry.getTimestamp().getSeconds() * 1000 + entry.getTimestamp().getNanos() / 1_000_000,
        Band.of(entry.getSeverityValue()),
        unit != null && unit.result() == Unit.Result.FAILED);
  }
}
