package dev.sluice.internal.delivery.stats;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossReport;
import dev.sluice.internal.config.Nanos;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes loss and outages known on standard error and to the listener: the first at once, then a
 * summary for each interval. Writer thread only.
 */
public final class LossReporter {
  public static final long INTERVAL = SECONDS.toNanos(10);

  /** What the destination itself has yet to be told. */
  public LossCounts unannounced = new LossCounts("");

  public final DeliveryCounters counters;
  public final Diagnostics diagnostics;
  private final Consumer<LossReport> listener;
  private LossCounts unreported;
  private long nextReportAt;

  /** The destination's latest error since the counters were last drained. */
  private String reason = "";

  /** A cause and its cure are told once, not with every summary. */
  private String toldReason = "";

  /** Why attempts are being retried; empty if they are not. */
  private String outage = "";

  private long nextOutageReportAt;

  private boolean destinationWorks;

  public LossReporter(
      String destination,
      DeliveryCounters counters,
      Diagnostics diagnostics,
      Consumer<LossReport> listener) {
    this.counters = counters;
    this.diagnostics = diagnostics;
    this.listener = listener;
    this.unreported = new LossCounts(destination);
  }

  /** Gives the reason for the losses that were just counted. */
  public void explain(DeliveryException failure) {
    reason = String.valueOf(failure.getMessage());
  }

  public void noteRetry(String description) {
    counters.retries.incrementAndGet();
    outage = description;
    destinationWorks = false;
  }

  /** Notes how a batch has ended: with null if the destination took it. */
  public void noteSettled(@Nullable DeliveryException failure) {
    destinationWorks = failure == null;
    outage = destinationWorks ? "" : outage;
  }

  public boolean destinationWorks() {
    return destinationWorks;
  }

  /** Takes in what has been counted as lost. */
  public void collect() {
    if (counters.drainInto(unreported, unannounced, reason.isEmpty() ? outage : reason)) {
      reason = "";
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
    LossCounts losses = unreported;
    LossCounts later = new LossCounts(losses.destination());
    boolean news = !losses.reason().isEmpty() && !losses.reason().equals(toldReason);
    String message = losses.summary() + (news ? " " + losses.reason() : "");
    if (diagnostics.report(message, () -> listener.accept(losses))) {
      toldReason = news ? losses.reason() : toldReason;
      unreported = later;
    }
  }
}
