package dev.sluice.internal.delivery.stats;

import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Some lost entries: how many, from when, and the destination's latest error, if it gave one. */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
public record Losses(long[] cells, Instant earliest, Instant latest, String reason) {
  /** Returns these together with earlier ones, if there are any. */
  public Losses after(@Nullable Losses earlier) {
    if (earlier == null) {
      return this;
    }
    return new Losses(
        Cells.sum(cells, earlier.cells),
        earliest.isBefore(earlier.earliest) ? earliest : earlier.earliest,
        latest.isAfter(earlier.latest) ? latest : earlier.latest,
        reason.isEmpty() ? earlier.reason : reason);
  }

  public long count() {
    return Cells.total(cells);
  }

  public Map<String, Long> byCause() {
    return nonZero(LossCause.values(), cause -> Cells.total(cells, cause));
  }

  public Map<String, Long> bySeverity() {
    return nonZero(Severity.values(), severity -> Cells.total(cells, severity));
  }

  public String summary() {
    StringJoiner causes = new StringJoiner(", ", " (", ").");
    byCause().forEach((cause, count) -> causes.add(count + " " + cause));
    return "Lost " + count() + (count() == 1 ? " log entry" : " log entries") + causes;
  }

  public LossReport reportFor(String destination) {
    return new Report(destination, this);
  }

  private static <E extends Enum<E>> Map<String, Long> nonZero(E[] kinds, ToLongFunction<E> count) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (E kind : kinds) {
      counts.put(kind.name(), count.applyAsLong(kind));
    }
    counts.values().removeIf(value -> value == 0);
    return counts;
  }

  private record Report(String destination, Losses losses) implements LossReport {
    @Override
    public long count() {
      return losses.count();
    }

    @Override
    public long count(LossCause cause) {
      return Cells.total(losses.cells, cause);
    }

    @Override
    public long count(Severity severity) {
      return Cells.total(losses.cells, severity);
    }

    @Override
    public Instant earliest() {
      return losses.earliest;
    }

    @Override
    public Instant latest() {
      return losses.latest;
    }

    @Override
    public String reason() {
      return losses.reason;
    }

    @Override
    public String toString() {
      return (destination + ": " + losses.summary() + " " + reason()).strip();
    }
  }
}
