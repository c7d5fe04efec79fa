package dev.sluice.internal.delivery.send;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossReport;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.Losses;
import dev.sluice.internal.transport.Outcome;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes loss and outages known outside the delivery: the first at once, then a summary per
 * interval. Writer thread only.
 */
public final class LossReporter {
  public static final long INTERVAL = SECONDS.toNanos(10);

  /** Callers count their drops without waking the writer, so it looks while anything is pending. */
  private static final long POLL = SECONDS.toNanos(1);

  private final String destination;
  private final DeliveryCounters counters;
  private final LossNotice notice;
  private final Consumer<String> diagnostics;
  private final Executor listenerThread;
  private final Consumer<LossReport> listener;

  private @Nullable Losses untold;
  private long nextReportAt;

  /** The destination's latest error since the last losses were taken. */
  private String reason = "";

  /** A cause and its cure are told once, not with every summary. */
  private String toldReason = "";

  private Outcome.@Nullable Problem outage;
  private long nextOutageReportAt;

  public LossReporter(
      String destination,
      DeliveryCounters counters,
      LossNotice notice,
      Consumer<String> diagnostics,
      Executor listenerThread,
      Consumer<LossReport> listener) {
    this.destination = destination;
    this.counters = counters;
    this.notice = notice;
    this.diagnostics = diagnostics;
    this.listenerThread = listenerThread;
    this.listener = listener;
  }

  public void noteFailure(DeliveryException failure) {
    reason = String.valueOf(failure.getMessage());
  }

  public void noteRetry(Outcome.Problem problem) {
    outage = problem;
  }

  public void noteStored() {
    outage = null;
  }

  /** Reports what is due, and returns when to look again. */
  public long advance(long now, boolean entriesPending) {
    collect();
    if (outage != null && now >= nextOutageReportAt) {
      diagnostics.accept("Retrying. " + outage.description());
      nextOutageReportAt = now + 6 * INTERVAL;
    }
    if (untold != null && now >= nextReportAt) {
      tell();
      nextReportAt = now + INTERVAL;
    }
    return Math.min(
        untold == null ? Nanos.NEVER : nextReportAt, entriesPending ? now + POLL : Nanos.NEVER);
  }

  public void finish() {
    collect();
    tell();
  }

  private void collect() {
    Losses fresh =
        counters.takeLosses(reason.isEmpty() && outage != null ? outage.description() : reason);
    if (fresh != null) {
      reason = "";
      untold = fresh.after(untold);
      notice.add(fresh);
    }
  }

  private void tell() {
    if (untold == null) {
      return;
    }
    boolean news = !untold.reason().isEmpty() && !untold.reason().equals(toldReason);
    diagnostics.accept(untold.summary() + (news ? " " + untold.reason() : ""));
    toldReason = news ? untold.reason() : toldReason;
    LossReport report = untold.reportFor(destination);
    listenerThread.execute(() -> listener.accept(report));
    untold = null;
  }
}
