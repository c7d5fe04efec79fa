package dev.sluice.internal.volume;

import dev.sluice.LogVolume;
import dev.sluice.Severity;
import dev.sluice.internal.config.Checks;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Counts entries and bytes by statement, in bounded memory. When it is full, the lighter half of
 * the rows goes. As in the Space-Saving algorithm, a new row ranks as if it had the bytes of the
 * heaviest that has gone, so rare statements cannot push out one that has a thousandth of the
 * bytes. One thread at a time.
 */
public final class VolumeTable {
  /** Cloud Logging's list price, in dollars. */
  public static final double USUAL_PRICE_PER_GIB = 0.5;

  static final int MOST_ROWS = 2048;
  private static final double SECONDS_A_MONTH = 30 * 24 * 3600;
  private static final double GIB = 1 << 30;

  /** What has been counted of one statement. */
  static final class Row {
    final long key;
    final String logger;
    final Severity severity;
    final String template;
    final long credit;
    long entries;
    long bytes;

    /** The bytes that count towards the present rate. */
    double recentBytes;

    // What the meter keeps.
    long samples;
    double usualWeight;
    double usualBytes;
    long bytesAtTick;
    int ruinousTicks;
    long traced;

    Row(long key, String logger, Severity severity, String template, long credit) {
      this.key = key;
      this.logger = logger;
      this.severity = severity;
      this.template = template;
      this.credit = credit;
    }

    private long rank() {
      return credit + bytes;
    }
  }

  /** The sum of the rows that have gone. */
  final Row evicted = new Row(0, "", Severity.INFO, "", 0);

  private final double pricePerGib;
  private final Map<Long, Row> rows = new HashMap<>();

  /** Saves boxing a key for each entry. */
  private @Nullable Row[] recent = new Row[256];

  private long credit;

  public VolumeTable(double pricePerGib) {
    this.pricePerGib = pricePerGib;
  }

  public static double requirePrice(String setting, double price) {
    if (!(price >= 0 && Double.isFinite(price))) {
      throw Checks.refuse(setting, "be a number of dollars, such as 0.50", price);
    }
    return price;
  }

  /** Counts one entry. The text is its template or its message. */
  public void add(String logger, Severity severity, String text, long bytes) {
    add(rowOf(logger, severity, text), bytes);
  }

  /** Takes the rate to be that of the recent bytes in so many seconds. */
  public LogVolume snapshot(double seconds) {
    long entries = evicted.entries;
    long bytes = evicted.bytes;
    double recentBytes = evicted.recentBytes;
    for (Row row : rows.values()) {
      entries += row.entries;
      bytes += row.bytes;
      recentBytes += row.recentBytes;
    }
    List<LogVolume.Statement> statements = new ArrayList<>();
    for (Row row : rows.values()) {
      statements.add(
          new LogVolume.Statement(
              row.logger,
              row.severity,
              row.template,
              row.entries,
              row.bytes,
              (double) row.bytes / Math.max(1, bytes),
              monthlyCost(row.recentBytes, seconds)));
    }
    statements.sort(
        Comparator.comparingDouble(LogVolume.Statement::monthlyCost)
            .thenComparingLong(LogVolume.Statement::bytes)
            .reversed());
    return new LogVolume(statements, entries, bytes, monthlyCost(recentBytes, seconds));
  }

  void add(Row row, long bytes) {
    row.entries++;
    row.bytes += bytes;
    row.recentBytes += bytes;
  }

  Row rowOf(String logger, Severity severity, String text) {
    long key =
        (long) (31 * logger.hashCode() + severity.ordinal()) << 32
            | Integer.toUnsignedLong(Templates.hashOf(text));
    int slot = Long.hashCode(key * 0x9E3779B97F4A7C15L) & (recent.length - 1);
    Row row = recent[slot];
    if (row == null || row.key != key) {
      row = rows.get(key);
      if (row == null) {
        makeRoom();
        row = new Row(key, logger, severity, Templates.fold(text), credit);
        rows.put(key, row);
      }
      recent[slot] = row;
    }
    return row;
  }

  Collection<Row> rows() {
    return rows.values();
  }

  double monthlyCost(double bytes, double seconds) {
    return monthlyGib(bytes, seconds) * pricePerGib;
  }

  /** A moment's entries are taken for a whole second's. */
  static double monthlyGib(double bytes, double seconds) {
    return bytes / Math.max(1, seconds) * SECONDS_A_MONTH / GIB;
  }

  private void makeRoom() {
    if (rows.size() < MOST_ROWS) {
      return;
    }
    List<Row> ranked = new ArrayList<>(rows.values());
    ranked.sort(Comparator.comparingLong(Row::rank));
    recent = new Row[recent.length];
    for (Row row : ranked.subList(0, MOST_ROWS / 2)) {
      rows.remove(row.key);
      credit = Math.max(credit, row.rank());
      evicted.entries += row.entries;
      evicted.bytes += row.bytes;
      evicted.recentBytes += row.recentBytes;
    }
  }
}
