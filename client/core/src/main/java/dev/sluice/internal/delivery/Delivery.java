package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One destination's queue, transport and writer thread. Any thread may call it, and nothing blocks.
 */
final class Delivery implements TransportHost {

  /** How long the writer rests after a step has failed, most likely for want of memory. */
  private static final long REST = MILLISECONDS.toNanos(100);

  final DeliverySettings settings;

  final Intake intake;
  final Thread thread;
  final Transport transport;
  private final ClientResources resources;
  private final LongSupplier clock;

  private final Diagnostics diagnostics;
  private final Worker redaction;
  private final Writer writer;

  /** When the time of a shutdown, or of the JVM's exit, is up. Of several, the earliest holds. */
  private volatile long endsAt = Long.MAX_VALUE;

  /** Set when the transport is closed, just before the writer thread ends. */
  private volatile boolean stopped;

  // Writer thread only.
  private @Nullable Throwable unreportedFault;
  private long nextFaultReportAt;

  /**
   * Leaves the thread unstarted, so that a test can call {@link #step} in its place.
   *
   * @param fallback takes each entry that failed for good; it neither blocks nor throws
   */
  Delivery(
      DeliverySettings settings,
      ClientResources resources,
      Consumer<Entry> fallback,
      LongSupplier clock,
      Function<String, SpoolThreads> spoolThreads) {
    String name = resources.client().name() + "/" + settings.name();
    this.settings = settings;
    this.resources = resources;
    this.clock = clock;
    this.intake =
        new Intake(
            settings.takes(),
            settings.queue(),
            settings.flushSeverity(),
            settings.maxWait(),
            resources.bufferedBytes());
    this.diagnostics = new Diagnostics(name, resources.standardError(), resources.masker());
    this.redaction = new Worker("sluice-redactor-" + name, 1);
    this.transport = settings.transport().apply(this);
    try {
      SpoolThreads threads = spoolThreads.apply(name);
      this.writer =
          new Writer(
              settings, resources, intake, transport, fallback, diagnostics, redaction, threads);
    } catch (RuntimeException unusableSpool) {
      transport.close();
      throw unusableSpool;
    }
    this.thread = Worker.daemon("sluice-writer-" + name, this::run);
  }

  static Delivery start(
      DeliverySettings settings, ClientResources resources, Consumer<Entry> fallback) {
    long origin = System.nanoTime();
    Delivery delivery =
        new Delivery(
            settings, resources, fallback, () -> System.nanoTime() - origin, SpoolThreads::named);
    delivery.thread.start();
    return delivery;
  }

  @Override
  public LineFormat.Factory format() {
    return resources.format();
  }

  @Override
  public ClientIdentity client() {
    return resources.client();
  }

  @Override
  public void wakeWriter() {
    intake.wakeup.wake();
  }

  @Override
  public boolean isInHurry() {
    return intake.queue.isHalfFull()
        || (endsAt != Long.MAX_VALUE && timeLeft() <= writer.hurryTime / 2);
  }

  @Override
  public Mono<Void> settle() {
    return intake.flush(false);
  }

  @Override
  public void report(String message) {
    diagnostics.report(message);
  }

  /** From now on, sends each entry as soon as a call is free, since the end is this near. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  synchronized void hurry(long timeLeft) {
    writer.hurryTime = Math.min(writer.hurryTime, timeLeft);
    endsAt = Math.min(endsAt, clock.getAsLong() + timeLeft);

    intake.wakeup.wake();
  }

  /** Reports the losses so far without waiting for their turn, and then counts down. */
  void reportLosses(CountDownLatch done) {
    writer.afterReport = done::countDown;
    intake.wakeup.wake();
  }

  /** Of several deadlines, the earliest holds. It needs no memory. */
  synchronized void beginShutdown(long timeout) {
    intake.close();
    writer.closeBy = Math.min(writer.closeBy, clock.getAsLong() + timeout);
    hurry(timeout);
  }

  boolean hasPending() {
    // In this order, since entries go from the one to the other.
    return !intake.isEmpty() || (writer.spool != null && writer.spool.isBusy());
  }

  long timeLeft() {
    return endsAt - clock.getAsLong();
  }

  boolean isStopped() {
    return stopped;
  }

  /**
   * Does what is due, and returns when to step again, or {@link Writer#STOPPED}. It never throws.
   */
  long step() {
    long now = clock.getAsLong();
    try {
      long next = stopped ? Writer.STOPPED : writer.step(now);
      if (unreportedFault != null && now >= nextFaultReportAt) {
        report("The writer met " + Text.of(unreportedFault) + ", and goes on.");
        unreportedFault = null;
        nextFaultReportAt = now + 6 * LossReporter.INTERVAL;
      }
      if (next == Writer.STOPPED) {
        release();
      }
      return next;
    } catch (Throwable fault) {
      unreportedFault = fault;
      return now + REST;
    }
  }

  private void run() {
    for (long next; (next = step()) != Writer.STOPPED; ) {
      intake.wakeup.await(next - clock.getAsLong());
    }
  }

  private void release() {
    if (!stopped) {
      if (writer.spool != null) {
        writer.spool.close(clock.getAsLong());
      }
      try {
        transport.close();
      } catch (RuntimeException | LinkageError fault) {
        report("Closing the destination threw " + Text.of(fault));
      }
      redaction.finish(Duration.ZERO);
      diagnostics.close();
      stopped = true;
    }
    resources.onStopped().run();
  }
}
