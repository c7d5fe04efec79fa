package dev.sluice.internal.pipeline;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.internal.transport.Outcome.Problem;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes loss and outages known: the first at once, then a summary per interval. Writer thread only.
 */
final class LossReporter {
  static final long INTERVAL = SECONDS.toNanos(10);

  /** Callers count their drops without waking the writer, so it looks while anything is pending. */
  private static final long POLL = SECONDS.toNanos(1);

  private final Supplier<LogStats> stats;
  private final Consumer<String> diagnostics;

  private LogStats reported;
  private long nextReportAt;
  private @Nullable DeliveryException lastFailure;

  private @Nullable Problem outage;
  private long nextOutageReportAt;

  LossReporter(Supplier<LogStats> stats, Consumer<String> diagnostics) {
    this.stats = stats;
    this.diagnostics = diagnostics;
    this.reported = stats.get();
  }

  void noteFailure(DeliveryException failure) {
    lastFailure = failure;
  }

  void noteRetry(Problem problem) {
    outage = problem;
  }

  void noteStored() {
    outage = null;
  }

  /** Reports what is due, and returns when to look again. */
  long advance(long now, boolean entriesPending) {
    if (outage != null && now >= nextOutageReportAt) {
      diagnostics.accept("Retrying. " + outage.description());
      outage = null;
      nextOutageReportAt = now + 6 * INTERVAL;
    }
    if (now < nextReportAt) {
      return nextReportAt;
    }
    if (report()) {
      nextReportAt = now + INTERVAL;
      return nextReportAt;
    }
    return entriesPending ? now + POLL : Nanos.NEVER;
  }

  void finish() {
    report();
  }

  private boolean report() {
    LogStats current = stats.get();
    StringJoiner causes = new StringJoiner(", ");
    long total = 0;
    for (LossCause cause : LossCause.values()) {
      long lost = current.lost(cause) - reported.lost(cause);
      if (lost > 0) {
        causes.add(lost + " " + cause);
        total += lost;
      }
    }
    if (total > 0) {
      String why = lastFailure == null ? "" : " " + lastFailure.getMessage();
      diagnostics.accept("Lost " + total + " log entries (" + causes + ")." + why);
      reported = current;
      lastFailure = null;
    }
    return total > 0;
  }
}
