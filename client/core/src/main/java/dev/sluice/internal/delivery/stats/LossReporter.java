package dev.sluice.internal.delivery.stats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.LossReport;
import dev.sluice.internal.config.Nanos;
import java.util.function.Consumer;

/**
 * Makes loss and outages known on standard error and to the listener: the first at once, then a
 * summary for each interval. Writer thread only.
 */
public final class LossReporter {
  public static final long INTERVAL = SECONDS.toNanos(10);

  private final DeliveryCounters counters;
  private final Diagnostics diagnostics;
  private final Consumer<LossReport> listener;
  private final Consumer<Losses> onFresh;
  private final Losses fresh;
  private final Losses unreported;
  private long nextReportAt;

  /** The destination's latest error since the counters were last drained. */
  private String reason = "";

  /** A cause and its cure are told once, not with every summary. */
  private String toldReason = "";

  /** Why attempts are being retried; empty if they are not. */
  private String outage = "";

  private long nextOutageReportAt;

  /**
   * Makes one that has reported nothing.
   *
   * @param onFresh is shown each loss once, and must neither keep its argument nor throw
   */
  public LossReporter(
      String destination,
      DeliveryCounters counters,
      Diagnostics diagnostics,
      Consumer<LossReport> listener,
      Consumer<Losses> onFresh) {
    this.counters = counters;
    this.diagnostics = diagnostics;
    this.listener = listener;
    this.onFresh = onFresh;
    this.fresh = new Losses(destination);
    this.unreported = new Losses(destination);
  }

  public void noteFailure(String description) {
    reason = description;
  }

  public void noteRetry(String description) {
    outage = description;
  }

  public void noteStored() {
    outage = "";
  }

  /** Takes in what has been counted as lost. */
  public void collect() {
    if (counters.drainInto(fresh, reason.isEmpty() ? outage : reason)) {
      reason = "";
      unreported.add(fresh);
      onFresh.accept(fresh);
      fresh.clear();
    }
  }

  /** Reports what is due, and returns when to look again. */
  public long advance(long now) {
    if (!outage.isEmpty() && now >= nextOutageReportAt) {
      diagnostics.report("Retrying. " + outage);
      nextOutageReportAt = now + 6 * INTERVAL;
    }
    if (unreported.count() > 0 && now >= nextReportAt) {
      reportNow();
      nextReportAt = now + INTERVAL;
    }
    return unreported.count() == 0 ? Nanos.NEVER : nextReportAt;
  }

  public void reportNow() {
    collect();
    if (unreported.count() == 0) {
      return;
    }
    Losses report = unreported.copy();
    boolean news = !report.reason().isEmpty() && !report.reason().equals(toldReason);
    if (diagnostics.report(
        report.summary() + (news ? " " + report.reason() : ""), () -> listener.accept(report))) {
      toldReason = news ? report.reason() : toldReason;
      unreported.clear();
    }
  }
}
