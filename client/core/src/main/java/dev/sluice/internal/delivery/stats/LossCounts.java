package dev.sluice.internal.delivery.stats;

import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.ToLongFunction;

/**
 * Lost entries by cause and severity, with their time span and the destination's latest error. The
 * writer changes it, without needing memory, only until it hands it to another thread.
 */
public final class LossCounts implements LossReport {
  private static final Severity[] SEVERITIES = Severity.values();
  private static final LossCause[] CAUSES = LossCause.values();

  /** One for each cause and severity, so that the totals by either agree. */
  static final int KINDS = CAUSES.length * SEVERITIES.length;

  final long[] counts = new long[KINDS];
  private final String destination;
  private long earliestMillis = Long.MAX_VALUE;
  private long latestMillis = Long.MIN_VALUE;
  private String reason = "";

  public LossCounts(String destination) {
    this.destination = destination;
  }

  static int kind(LossCause cause, Severity severity) {
    return cause.ordinal() * SEVERITIES.length + severity.ordinal();
  }

  public void add(LossCounts more) {
    for (int i = 0; i < KINDS; i++) {
      counts[i] += more.counts[i];
    }
    cover(more.earliestMillis, more.latestMillis, more.reason);
  }

  /** Widens the time span, and takes the reason unless it is empty. */
  void cover(long fromMillis, long toMillis, String newReason) {
    earliestMillis = Math.min(earliestMillis, fromMillis);
    latestMillis = Math.max(latestMillis, toMillis);
    reason = newReason.isEmpty() ? reason : newReason;
  }

  public Map<String, Long> byCause() {
    return nonZero(CAUSES, this::count);
  }

  public Map<String, Long> bySeverity() {
    return nonZero(SEVERITIES, this::count);
  }

  public String summary() {
    StringJoiner causes = new StringJoiner(", ", " (", ").");
    byCause().forEach((cause, count) -> causes.add(count + " " + cause));
    return "Lost " + count() + (count() == 1 ? " log entry" : " log entries") + causes;
  }

  @Override
  public String destination() {
    return destination;
  }

  @Override
  public long count() {
    return sum(0, KINDS, 1);
  }

  @Override
  public long count(LossCause cause) {
    return sum(kind(cause, SEVERITIES[0]), SEVERITIES.length, 1);
  }

  @Override
  public long count(Severity severity) {
    return sum(severity.ordinal(), CAUSES.length, SEVERITIES.length);
  }

  @Override
  public Instant earliest() {
    return Instant.ofEpochMilli(earliestMillis);
  }

  @Override
  public Instant latest() {
    return Instant.ofEpochMilli(latestMillis);
  }

  @Override
  public String reason() {
    return reason;
  }

  @Override
  public String toString() {
    return (destination + ": " + summary() + " " + reason).strip();
  }

  private long sum(int first, int count, int stride) {
    long sum = 0;
    for (int i = 0; i < count; i++) {
      sum += counts[first + i * stride];
    }
    return sum;
  }

  private static <E extends Enum<E>> Map<String, Long> nonZero(E[] kinds, ToLongFunction<E> count) {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (E kind : kinds) {
      counts.put(kind.name(), count.applyAsLong(kind));
    }
    counts.values().removeIf(value -> value == 0);
    return counts;
  }
}
