package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.EntryQueue;
import dev.sluice.internal.delivery.queue.Intake;
import dev.sluice.internal.delivery.queue.Wakeup;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.delivery.stats.DeliveryCounters;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.delivery.stats.LossReporter;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * One destination's queue, transport and writer thread. Any thread may call it, and nothing blocks.
 */
final class Delivery implements TransportHost {
  /** What the writer works with. */
  record Parts(
      EntryQueue queue,
      Wakeup wakeup,
      DeliveryCounters counters,
      Diagnostics diagnostics,
      Transport transport,
      Executor redaction,
      Supplier<SpoolThreads> spoolThreads) {}

  /** How long the writer rests after a step has failed, most likely for want of memory. */
  private static final long REST = MILLISECONDS.toNanos(100);

  final DeliverySettings settings;
  final DeliveryCounters counters = new DeliveryCounters();
  final Intake intake;
  final Thread thread;
  private final ClientResources resources;
  private final LongSupplier clock;
  private final Wakeup wakeup = new Wakeup();
  private final EntryQueue queue;
  private final Diagnostics diagnostics;
  private final Worker redaction;
  private final Transport transport;
  private final Writer writer;

  /** When half of a shutdown's time has gone. */
  private volatile long halfTime = Nanos.NEVER;

  /** Set when the transport is closed, just before the writer thread ends. */
  private volatile boolean stopped;

  // Writer thread only.
  private @Nullable Throwable unreportedFault;
  private long nextFaultReportAt;

  /** Leaves the thread unstarted, so that a test can call {@link #step} in its place. */
  Delivery(
      DeliverySettings settings,
      ClientResources resources,
      LongSupplier clock,
      Function<String, SpoolThreads> spoolThreads) {
    String name = resources.client().name() + "/" + settings.name();
    this.settings = settings;
    this.resources = resources;
    this.clock = clock;
    this.queue =
        new EntryQueue(settings.queue(), settings.flushSeverity(), resources.heldBytes(), wakeup);
    this.diagnostics = new Diagnostics(name, resources.standardError(), resources.masker());
    this.redaction = new Worker("sluice-redactor-" + name, 1);
    this.transport = settings.transport().apply(this);
    try {
      this.writer =
          new Writer(
              settings,
              resources,
              new Parts(
                  queue,
                  wakeup,
                  counters,
                  diagnostics,
                  transport,
                  redaction,
                  () -> spoolThreads.apply(name)));
    } catch (RuntimeException unusableSpool) {
      transport.close();
      throw unusableSpool;
    }
    this.intake = writer.intake;
    this.thread = Worker.daemon("sluice-writer-" + name, this::run);
  }

  static Delivery start(DeliverySettings settings, ClientResources resources) {
    long origin = System.nanoTime();
    Delivery delivery =
        new Delivery(settings, resources, () -> System.nanoTime() - origin, SpoolThreads::named);
    delivery.thread.start();
    return delivery;
  }

  @Override
  public ClientIdentity client() {
    return resources.client();
  }

  @Override
  public void wakeWriter() {
    wakeup.wake();
  }

  @Override
  public boolean isInHurry() {
    return queue.isHalfFull() || clock.getAsLong() >= halfTime;
  }

  @Override
  public Mono<Void> settle() {
    return flush(false);
  }

  @Override
  public void report(String message) {
    diagnostics.report(message);
  }

  /**
   * Sends what was offered so far, and completes when that is settled.
   *
   * @param reports whether it errors on a failure, which a later flush then does not repeat
   */
  Mono<Void> flush(boolean reports) {
    return Mono.create(sink -> writer.flushes.subscribe(sink, reports));
  }

  /** From now on, sends each entry as soon as a call is free, since the end is this near. */
  @SuppressWarnings("NonAtomicVolatileUpdate")
  synchronized void hurry(long timeLeft) {
    halfTime = Math.min(halfTime, clock.getAsLong() + timeLeft / 2);
    writer.hurryTime = Math.min(writer.hurryTime, timeLeft);
    writer.hurried = true;
    wakeup.wake();
  }

  /** Reports the losses so far without waiting for their turn, and then counts down. */
  void reportLosses(CountDownLatch done) {
    writer.afterReport = done::countDown;
    wakeup.wake();
  }

  /** Of several deadlines, the earliest holds. It needs no memory. */
  synchronized void beginShutdown(long timeout) {
    intake.close();
    writer.closeBy = Math.min(writer.closeBy, clock.getAsLong() + timeout);
    hurry(timeout);
  }

  long queuedBytes() {
    return queue.heldBytes();
  }

  boolean hasPending() {
    // In this order, since entries go from the one to the other.
    return !intake.isEmpty() || (writer.spool != null && writer.spool.isBusy());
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
      wakeup.await(next - clock.getAsLong());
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
