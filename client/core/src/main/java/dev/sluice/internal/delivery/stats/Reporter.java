package dev.sluice.internal.delivery.stats;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossReport;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Says what goes wrong on standard error, never through a logging framework, which might lead back
 * here. The first loss is told at once, and later ones in a summary for each interval. It prints on
 * a thread of its own, since the stream can block. Writer thread only, unless a method says
 * otherwise.
 */
public final class Reporter {
  public static final long INTERVAL = SECONDS.toNanos(10);
  private static final int PRINT_ATTEMPTS = 50;

  /** What the destination itself has yet to be told. */
  public LossCounts unannounced = new LossCounts("");

  public final DeliveryCounters counters;

  /** Redacts what Sluice says itself, which may quote a server or an exception. */
  public final UnaryOperator<String> masker;

  private final PrintStream standardError;
  private final Consumer<LossReport> listener;
  private final String name;
  private final Worker worker;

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

  public Reporter(
      String client,
      String destination,
      DeliveryCounters counters,
      UnaryOperator<String> masker,
      PrintStream standardError,
      Consumer<LossReport> listener) {
    this.counters = counters;
    this.masker = masker;
    this.standardError = standardError;
    this.listener = listener;
    this.name = client + "/" + destination;
    this.worker = new Worker("sluice-reports-" + name, 1);
    this.unreported = new LossCounts(destination);
  }

  /** Any thread may call this. */
  public void report(String message) {
    worker.executeOrSkip(() -> print(message));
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
      report("Retrying. " + outage);
      nextOutageReportAt = now + 6 * INTERVAL;
    }
    if (unreported.count() > 0 && now >= nextReportAt) {
      reportNow();
      nextReportAt = now + INTERVAL;
    }
    return unreported.count() == 0 ? Nanos.NEVER : nextReportAt;
  }

  /** Runs the task after the reports so far. */
  public void then(Runnable task) {
    worker.execute(task);
  }

  public void close() {
    worker.finish(Duration.ofMillis(250));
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
    if (worker.executeOrSkip(() -> tell(message, losses))) {
      toldReason = news ? losses.reason() : toldReason;
      unreported = later;
    }
  }

  private void tell(String message, LossReport losses) {
    print(message);
    try {
      listener.accept(losses);
    } catch (Throwable fault) {
      print("The loss listener threw " + Text.of(fault));
    }
  }

  /** Part of a message comes from the server, and must not forge a line or steer a terminal. */
  private void print(String message) {
    for (int attempt = 0; attempt < PRINT_ATTEMPTS; attempt++) {
      try {
        standardError.println("sluice[" + name + "]: " + Text.printable(masker.apply(message)));
        return;
      } catch (OutOfMemoryError shortage) {
        LockSupport.parkNanos(MILLISECONDS.toNanos(100));
      }
    }
  }
}
