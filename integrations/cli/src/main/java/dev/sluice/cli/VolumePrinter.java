package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.Severity;
import dev.sluice.emulator.internal.Statement;
import dev.sluice.emulator.internal.Unit;
import dev.sluice.internal.volume.VolumeTable;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;

/** Counts entries by statement, and prints the table when they end or the process is stopped. */
final class VolumePrinter implements Printer {
  private final VolumeTable table;
  private final Output output;

  /** In epoch milliseconds. */
  private final DoubleSummaryStatistics times = new DoubleSummaryStatistics();

  private boolean isComplete;
  private boolean isPrinted;

  VolumePrinter(double pricePerGib, Output output) {
    this.table = new VolumeTable(pricePerGib);
    this.output = output;
  }

  @Override
  public synchronized void add(LogEntry entry) {
    Statement statement = Statement.of(entry);
    Severity severity = Severity.valueOf(statement.severity());
    table.add(statement.logger(), severity, statement.text(), entry.getSerializedSize());
    if (entry.hasTimestamp()) {
      times.accept(Unit.startOf(entry));
    }
  }

  /** Counts the quiet time up to this one too. */
  synchronized void cover(Instant time) {
    times.accept(time.getEpochSecond() * 1e3 + time.getNano() / 1e6);
  }

  synchronized void complete() {
    isComplete = true;
  }

  @Override
  public synchronized void flush() {
    if (isPrinted || (!isComplete && times.getCount() == 0)) {
      return;
    }
    isPrinted = true;
    if (times.getCount() == 0) {
      output.print(
          table.snapshot(Double.POSITIVE_INFINITY) + "No entry has a time, so there is no rate.\n");
      return;
    }
    double seconds = Math.max(1, (times.getMax() - times.getMin()) / 1e3);
    String basis =
        String.format(
            Locale.ROOT,
            "A month is 30 days at the rate of the %,.0f s from %s to %s.%s\n",
            seconds,
            secondOf(times.getMin()),
            secondOf(times.getMax()),
            isComplete ? "" : " Reading was cut short there.");
    output.print(table.snapshot(seconds) + basis);
  }

  private static Instant secondOf(double epochMillis) {
    return Instant.ofEpochMilli((long) epochMillis).truncatedTo(ChronoUnit.SECONDS);
  }
}
