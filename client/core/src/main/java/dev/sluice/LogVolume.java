package dev.sluice;

import dev.sluice.internal.value.Text;
import java.util.List;
import java.util.Locale;

/**
 * What a client's entries are estimated to cost, by statement.
 *
 * @param statements dearest first. Their number is bounded, so the cheapest may be in the totals
 *     alone.
 * @param entries of all statements, since the client was built
 * @param bytes their estimated billed size
 * @param monthlyCost of all statements, for 30 days at the present rate
 */
public record LogVolume(List<Statement> statements, long entries, long bytes, double monthlyCost) {
  private static final int ROWS = 20;
  private static final String ROW = "%10s %7s %14s %10s  %-9s %s\n";

  /**
   * One logger, severity and message template.
   *
   * @param template redacted, and with {@code #} for numbers and ids. For a request's or other
   *     work's own entry, it is the route or the name.
   * @param share its part of all the bytes, from 0 to 1
   */
  public record Statement(
      String logger,
      Severity severity,
      String template,
      long entries,
      long bytes,
      double share,
      double monthlyCost) {}

  public LogVolume {
    statements = List.copyOf(statements);
  }

  /** Returns a table of the 20 dearest statements, with a row for the others and the total. */
  @Override
  public String toString() {
    StringBuilder table = new StringBuilder();
    table.append(ROW.formatted("a month", "share", "entries", "bytes", "severity", "statement"));
    long otherEntries = entries;
    long otherBytes = bytes;
    double otherCost = monthlyCost;
    for (Statement each : statements.subList(0, Math.min(ROWS, statements.size()))) {
      String name = Text.printable(each.logger + ": " + each.template);
      table.append(row(each.monthlyCost, each.entries, each.bytes, each.severity.name(), name));
      otherEntries -= each.entries;
      otherBytes -= each.bytes;
      otherCost -= each.monthlyCost;
    }
    if (otherEntries > 0) {
      table.append(row(Math.max(0, otherCost), otherEntries, otherBytes, "", "all others"));
    }
    return table.append(row(monthlyCost, entries, bytes, "", "total, as estimates")).toString();
  }

  private String row(double cost, long count, long size, String severity, String name) {
    return ROW.formatted(
        String.format(Locale.ROOT, "$%,.2f", cost),
        String.format(Locale.ROOT, "%.1f%%", 100.0 * size / Math.max(1, bytes)),
        String.format(Locale.ROOT, "%,d", count),
        inUnits(size),
        severity,
        name);
  }

  private static String inUnits(long size) {
    int unit = (Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(1, size))) / 10;
    double scaled = Math.scalb((double) size, -10 * unit);
    return unit == 0
        ? size + " B"
        : String.format(Locale.ROOT, "%.1f %ciB", scaled, "KMGTPE".charAt(unit - 1));
  }
}
