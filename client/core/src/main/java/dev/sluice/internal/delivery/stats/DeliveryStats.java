package dev.sluice.internal.delivery.stats;

import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import java.util.Locale;
import java.util.stream.Stream;

/** A reading of one counters, or the sum of several. */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
public record DeliveryStats(
    long offered, long delivered, long[] cells, long pendingBytes, long retries, long sampledOut)
    implements LogStats {
  public DeliveryStats withSampledOut(long calls) {
    return new DeliveryStats(offered, delivered, cells, pendingBytes, retries, calls);
  }

  public DeliveryStats plus(DeliveryStats other) {
    return new DeliveryStats(
        offered + other.offered,
        delivered + other.delivered,
        Cells.sum(cells, other.cells),
        pendingBytes + other.pendingBytes,
        retries + other.retries,
        sampledOut);
  }

  @Override
  public long dropped() {
    return Stream.of(LossCause.values()).filter(LossCause::isDrop).mapToLong(this::lost).sum();
  }

  @Override
  public long failed() {
    return Cells.total(cells) - dropped();
  }

  @Override
  public long pending() {
    return offered - delivered - Cells.total(cells);
  }

  @Override
  public long lost(LossCause cause) {
    return Cells.total(cells, cause);
  }

  @Override
  public long lost(Severity severity) {
    return Cells.total(cells, severity);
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
