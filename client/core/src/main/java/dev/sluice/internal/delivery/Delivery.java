package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Receipts;
import dev.sluice.internal.delivery.stats.DeliveryStats;
import dev.sluice.internal.delivery.stats.Diagnostics;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import reactor.core.publisher.Mono;

/** One destination's queue and writer thread. Any thread may call it, and nothing blocks. */
final class Delivery {
  final Route route;
  final Intake intake;

  /** Completes when the transport is closed, just before the writer thread ends. */
  final CompletableFuture<DeliveryStats> stopped = new CompletableFuture<>();

  final Thread thread;

  private final LongSupplier clock;
  final Diagnostics diagnostics;
  private final Transport transport;
  private final Writer writer;

  /** When half of a shutdown's time has gone. */
  private final AtomicLong halfTime = new AtomicLong(Nanos.NEVER);

  /** Leaves the thread unstarted, so that a test can call {@link #step} in its place. */
  Delivery(Route route, ClientResources resources, LongSupplier clock) {
    String name = resources.client().name() + "/" + route.settings().name();
    this.route = route;
    this.clock = clock;
    this.intake = new Intake(route.settings(), resources.heldBytes(), clock);
    this.diagnostics = new Diagnostics(name);
    this.transport =
        route
            .transport()
            .apply(
                new Host(resources.client(), intake.mailbox::post, this::isInHurry, diagnostics));
    this.writer = new Writer(route.settings(), intake, transport, resources, diagnostics, clock);
    this.thread = Worker.daemon("sluice-writer-" + name, this::run);
  }

  static Delivery start(Route route, ClientResources resources) {
    long origin = System.nanoTime();
    Delivery delivery = new Delivery(route, resources, () -> System.nanoTime() - origin);
    delivery.thread.start();
    return delivery;
  }

  /** Counts an entry that was lost to a fault of ours before it could be offered. */
  void countUncaptured(Severity severity) {
    intake.counters.countOffered();
    intake.counters.countLost(LossCause.INTERNAL_ERROR, severity, Instant.now());
    intake.mailbox.wake();
  }

  /**
   * Sends what was offered so far, and completes when that is settled.
   *
   * @param reports whether it errors on a failure, which a later flush then does not repeat
   */
  Mono<Void> flush(boolean reports) {
    return Mono.create(
        sink -> {
          if (intake.mailbox.post(() -> writer.flushes().add(sink, reports))) {
            sink.onCancel(() -> intake.mailbox.post(() -> writer.flushes().cancel(sink)));
            return;
          }
          // The writer's last write to this was before it closed the mailbox.
          DeliveryException failure = writer.flushes().unreported();
          if (failure == null || !reports) {
            sink.success();
          } else {
            sink.error(Receipts.copyOf(failure));
          }
        });
  }

  /** From now on, sends each entry as soon as a call is free, since the end is this near. */
  void hurry(long timeLeft) {
    halfTime.accumulateAndGet(clock.getAsLong() + timeLeft / 2, Math::min);
    intake.mailbox.post(() -> writer.hurry(clock.getAsLong(), timeLeft));
  }

  /** Reports the losses so far without waiting for their turn, and then counts down. */
  void reportLosses(CountDownLatch done) {
    if (!intake.mailbox.post(() -> writer.reportLosses(() -> diagnostics.call(done::countDown)))) {
      done.countDown();
    }
  }

  void beginShutdown(long timeout) {
    intake.close();
    hurry(timeout);
    long now = clock.getAsLong();
    intake.mailbox.post(() -> writer.close(now + timeout));
  }

  /** Does what is due, and returns when to step again, or {@link Writer#STOPPED}. */
  long step() {
    long next = writer.step(clock.getAsLong());
    if (next == Writer.STOPPED) {
      release();
    }
    return next;
  }

  private boolean isInHurry() {
    return intake.queue.isHalfFull() || clock.getAsLong() >= halfTime.get();
  }

  private void run() {
    Snapshots.warmUp();
    while (!stopped.isDone()) {
      long next;
      try {
        next = step();
      } catch (Throwable fault) {
        // Most likely the heap is exhausted. Without the writer, every waiter would hang.
        reportIfPossible(fault);
        next = clock.getAsLong() + SECONDS.toNanos(1);
      }
      if (!stopped.isDone()) {
        intake.mailbox.await(next - clock.getAsLong());
      }
    }
  }

  private void reportIfPossible(Throwable fault) {
    try {
      diagnostics.accept("The writer met " + Text.of(fault));
    } catch (OutOfMemoryError again) {
      // The writer matters more than the report.
    }
  }

  private void release() {
    try {
      transport.close();
    } finally {
      diagnostics.close();
      stopped.complete(intake.stats());
    }
  }

  private record Host(
      ClientIdentity client, Executor writer, BooleanSupplier inHurry, Consumer<String> diagnostics)
      implements TransportHost {
    @Override
    public boolean isInHurry() {
      return inHurry.getAsBoolean();
    }

    @Override
    public void report(String message) {
      diagnostics.accept(message);
    }
  }
}
