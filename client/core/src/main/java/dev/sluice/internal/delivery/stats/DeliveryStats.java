package dev.sluice.internal.delivery.stats;

import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import java.util.List;
import java.util.stream.Stream;

/** A snapshot of one destination's counters, or the sum of several. */
public record DeliveryStats(
    long offered,
    long delivered,
    LossCounts losses,
    long pendingBytes,
    long retries,
    long sampledOut,
    long spooled,
    long recovered)
    implements LogStats {
  public static DeliveryStats sum(List<DeliveryStats> parts, long sampledOut) {
    LossCounts losses = new LossCounts("");
    parts.forEach(part -> losses.add(part.losses));
    return new DeliveryStats(
        parts.stream().mapToLong(DeliveryStats::offered).sum(),
        parts.stream().mapToLong(DeliveryStats::delivered).sum(),
        losses,
        parts.stream().mapToLong(DeliveryStats::pendingBytes).sum(),
        parts.stream().mapToLong(DeliveryStats::retries).sum(),
        sampledOut,
        parts.stream().mapToLong(DeliveryStats::spooled).sum(),
        parts.stream().mapToLong(DeliveryStats::recovered).sum());
  }

  @Override
  public long dropped() {
    return Stream.of(LossCause.values()).filter(LossCause::isDrop).mapToLong(this::lost).sum();
  }

  @Override
  public long failed() {
    return losses.count() - dropped();
  }

  @Override
  public long pending() {
    return offered - delivered - losses.count();
  }

  @Override
  public long lost(LossCause cause) {
    return losses.count(cause);
  }

  @Override
  public long lost(Severity severity) {
    return losses.count(severity);
  }

  @Override
  public String toString() {
    return "offered="
        + offered
        + " delivered="
        + delivered
        + " dropped="
        + dropped()
        + " failed="
        + failed()
        + " pending="
        + pending()
        + (spooled + recovered == 0 ? "" : " spooled=" + spooled + " recovered=" + recovered);
  }
}
