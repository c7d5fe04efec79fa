package dev.sluice.internal.volume;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.LogVolume;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.volume.VolumeTable.Row;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;

/**
 * Counts what one writer sends, and warns of a statement whose rate is ruinous. Any thread may ask
 * for a snapshot, and then waits at most for one batch to be counted.
 */
public final class VolumeMeter {
  private static final long TICK = SECONDS.toNanos(5);

  /** What is left of the past after a tick, so that the rate is that of about five minutes. */
  private static final double DECAY = 59 / 60.0;

  private static final double RUINOUS_GIB_A_MONTH = 500;
  private static final int TICKS_A_MINUTE = 12;

  /** After so many of a statement's entries, only one in {@link #THEN_ONE_IN} is measured. */
  private static final int ALWAYS_MEASURED = 256;

  private static final int THEN_ONE_IN = 64;
  private static final int SAMPLES_REMEMBERED = 64;

  private final VolumeTable table;
  private final boolean warns;
  private StoredSize size = StoredSize.USUAL;

  // By the writer's clock.
  private long tickedAt;
  private double recentSeconds;

  public VolumeMeter(double pricePerGib, boolean warns) {
    this.table = new VolumeTable(pricePerGib);
    this.warns = warns;
  }

  /** Takes entries that have been redacted. */
  public synchronized void add(List<Entry> entries) {
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      String template = entry.template();
      Row row =
          table.rowOf(
              entry.topic(), entry.severity(), template == null ? entry.message() : template);
      table.add(row, bytesOf(entry, row));
      row.traced += entry.trace() == null ? 0 : 1;
    }
  }

  /**
   * Does what is due.
   *
   * @param current the destination may learn only after the first entries what it adds to each
   */
  @SuppressWarnings("ReferenceEquality")
  public synchronized void advance(long now, StoredSize current, Consumer<String> warn) {
    if (current != size) {
      resize(current);
    }
    if (now - tickedAt < TICK) {
      return;
    }
    double seconds = secondsSinceTick(now);
    tickedAt = now;
    recentSeconds = (recentSeconds + seconds) * DECAY;
    table.evicted.recentBytes *= DECAY;
    for (Row row : table.rows()) {
      double bytes = (double) (row.bytes - row.bytesAtTick);
      row.bytesAtTick = row.bytes;
      row.recentBytes *= DECAY;
      if (row.ruinousTicks < TICKS_A_MINUTE) {
        boolean ruinous = VolumeTable.monthlyGib(bytes, seconds) >= RUINOUS_GIB_A_MONTH;
        row.ruinousTicks = ruinous ? row.ruinousTicks + 1 : 0;
        if (warns && row.ruinousTicks == TICKS_A_MINUTE) {
          warn.accept(warning(row, table.monthlyCost(bytes, seconds)));
        }
      }
    }
  }

  public synchronized LogVolume snapshot(long now) {
    return table.snapshot(recentSeconds + secondsSinceTick(now));
  }

  private void resize(StoredSize current) {
    int ofEach = current.sharedBytes() - size.sharedBytes();
    int ofTraced = current.tracePrefix().length() - size.tracePrefix().length();
    size = current;
    for (Row row : table.rows()) {
      long growth = ofEach * row.entries + ofTraced * row.traced;
      row.recentBytes *= 1 + (double) growth / Math.max(1, row.bytes);
      row.bytes += growth;
      row.usualBytes += (double) growth / Math.max(1, row.entries);
    }
  }

  private double secondsSinceTick(long now) {
    return (now - tickedAt) / 1e9;
  }

  /**
   * An entry that is not measured has as many bytes for its weight as those that lately were. One
   * that is far heavier than those is always measured, and says nothing about the others.
   */
  private long bytesOf(Entry entry, Row row) {
    if (row.entries < ALWAYS_MEASURED || ThreadLocalRandom.current().nextInt(THEN_ONE_IN) == 0) {
      long bytes = size.of(entry);
      double part = 1.0 / Math.min(++row.samples, SAMPLES_REMEMBERED);
      row.usualBytes += part * (bytes - row.usualBytes);
      row.usualWeight += part * (entry.weight() - row.usualWeight);
      return bytes;
    }
    return entry.weight() > 8 * row.usualWeight
        ? size.of(entry)
        : Math.round(entry.weight() * row.usualBytes / row.usualWeight);
  }

  private static String warning(Row row, double monthlyCost) {
    return String.format(
        Locale.ROOT,
        "For a minute, the %s statement \"%s\" of %s has run at a rate that would cost about $%,.0f a month in Cloud Logging. %s",
        row.severity,
        Text.printable(row.template),
        Text.printable(row.logger),
        monthlyCost,
        row.logger.equals("http") || row.logger.equals("work")
            ? "To keep only a share of the successful ones, set sampleSuccessful or LOG_SAMPLE_SUCCESSFUL, as to 0.05."
            : "To stop that, set limitRepeats or LOG_REPEATS, as to 100 a second.");
  }
}
