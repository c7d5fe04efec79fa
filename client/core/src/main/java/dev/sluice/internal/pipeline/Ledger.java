package dev.sluice.internal.pipeline;

import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The books. Any thread may write and read them. */
final class Ledger {
  private static final int SEVERITIES = Severity.values().length;
  private static final int CELLS = LossCause.values().length * SEVERITIES;

  private final AtomicLong offered = new AtomicLong();
  private final AtomicLong delivered = new AtomicLong();
  private final AtomicLong retries = new AtomicLong();

  /** One cell for each cause and severity, so that the totals by either always agree. */
  private final AtomicLongArray lost = new AtomicLongArray(CELLS);

  /** Counts an entry as offered, and returns its place in call order. */
  long countOffered() {
    return offered.getAndIncrement();
  }

  void countDelivered(int entries) {
    delivered.addAndGet(entries);
  }

  void countLost(LossCause cause, Severity severity) {
    lost.incrementAndGet(cell(cause, severity));
  }

  void countRetry() {
    retries.incrementAndGet();
  }

  /** Reads {@code offered} last, so that it includes every entry that is seen as settled. */
  LogStats snapshot(long pendingBytes) {
    long[] cells = new long[CELLS];
    Arrays.setAll(cells, lost::get);
    long deliveredNow = delivered.get();
    return new Snapshot(offered.get(), deliveredNow, cells, pendingBytes, retries.get());
  }

  private static int cell(LossCause cause, Severity severity) {
    return cause.ordinal() * SEVERITIES + severity.ordinal();
  }

  @SuppressWarnings("ArrayRecordComponent") // Private, and never changed.
  private record Snapshot(
      long offered, long delivered, long[] cells, long pendingBytes, long retries)
      implements LogStats {
    @Override
    public long dropped() {
      return Stream.of(LossCause.values()).filter(LossCause::isDrop).mapToLong(this::lost).sum();
    }

    @Override
    public long failed() {
      return LongStream.of(cells).sum() - dropped();
    }

    @Override
    public long pending() {
      return offered - delivered - LongStream.of(cells).sum();
    }

    @Override
    public long lost(LossCause cause) {
      return Stream.of(Severity.values()).mapToLong(severity -> cells[cell(cause, severity)]).sum();
    }

    @Override
    public long lost(Severity severity) {
      return Stream.of(LossCause.values()).mapToLong(cause -> cells[cell(cause, severity)]).sum();
    }

    @Override
    public String toString() {
      return String.format(
          Locale.ROOT,
          "offered=%d delivered=%d dropped=%d failed=%d pending=%d",
          offered,
          delivered,
          dropped(),
          failed(),
          pending());
    }
  }
}
