package dev.sluice.internal.pipeline;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.Destination;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.Text;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * One destination's queue and writer thread. Any thread may call it; only {@link #close} blocks.
 */
public final class Pipeline {
  /** What {@link #close} allows, beyond its timeout, for releasing threads and connection. */
  private static final Duration RELEASE_TIME = Duration.ofSeconds(3);

  private final LongSupplier clock;
  private final Intake intake;
  private final Diagnostics diagnostics;
  private final Transport transport;
  private final Writer writer;
  private final Thread thread;
  private final CompletableFuture<LogStats> stopped = new CompletableFuture<>();

  Pipeline(String name, PipelineSettings settings, Destination destination, LongSupplier clock) {
    this.clock = clock;
    this.intake = new Intake(settings, clock);
    this.diagnostics = new Diagnostics(name);
    this.transport = destination.open(new Host(name, intake.mailbox::post, diagnostics));
    this.writer =
        new Writer(
            settings, intake, transport, new LossReporter(intake::stats, diagnostics), clock);
    this.thread = Worker.daemon("sluice-writer-" + name, this::run);
  }

  public static Pipeline start(String name, PipelineSettings settings, Destination destination) {
    long origin = System.nanoTime();
    Pipeline pipeline = new Pipeline(name, settings, destination, () -> System.nanoTime() - origin);
    pipeline.thread.start();
    return pipeline;
  }

  /** Counts an entry as offered. It must then go to one of the three methods below. */
  public long nextSequence() {
    return intake.ledger.countOffered();
  }

  public void offer(Entry entry) {
    intake.offer(entry);
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> write(Entry entry) {
    return intake.write(entry);
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> deliver(Entry entry) {
    return intake.deliver(entry);
  }

  /** Books an entry that was offered and then lost to a fault of ours, and describes that. */
  public DeliveryException countUncaptured(Severity severity, Throwable fault) {
    intake.ledger.countLost(LossCause.INTERNAL_ERROR, severity);
    intake.mailbox.wake();
    return new DeliveryException(
        LossCause.INTERNAL_ERROR, "The entry could not be captured", fault);
  }

  public Mono<Void> flush() {
    return Mono.create(
        sink -> {
          if (intake.mailbox.post(() -> writer.flushes().add(sink))) {
            sink.onCancel(() -> intake.mailbox.post(() -> writer.flushes().cancel(sink)));
            return;
          }
          // The writer's last write to this was before it closed the mailbox.
          DeliveryException failure = writer.flushes().unreported();
          if (failure == null) {
            sink.success();
          } else {
            sink.error(Receipts.copyOf(failure));
          }
        });
  }

  public LogStats stats() {
    return intake.stats();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It never completes exceptionally.
  public Mono<LogStats> shutdown(Duration timeout) {
    return Mono.create(
        sink -> {
          beginShutdown(timeout);
          stopped.thenRun(() -> Resume.elsewhere(() -> sink.success(stats())));
        });
  }

  public void close(Duration timeout) {
    beginShutdown(timeout);
    if (Schedulers.isInNonBlockingThread()) {
      return;
    }
    try {
      NANOSECONDS.timedJoin(thread, Nanos.of(timeout) + RELEASE_TIME.toNanos());
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Does what is due, and returns when to step again, or {@link Writer#STOPPED}. */
  long step() {
    long next = writer.step(clock.getAsLong());
    if (next == Writer.STOPPED) {
      release();
    }
    return next;
  }

  private void beginShutdown(Duration timeout) {
    intake.close();
    long now = clock.getAsLong();
    intake.mailbox.post(() -> writer.close(now, Nanos.of(timeout)));
  }

  private void run() {
    Snapshots.warmUp();
    while (!stopped.isDone()) {
      long next;
      try {
        next = step();
      } catch (Throwable fault) {
        // Most likely the heap is exhausted. Without the writer, every waiter would hang.
        diagnostics.accept("The writer met " + Text.of(fault));
        next = clock.getAsLong() + SECONDS.toNanos(1);
      }
      if (!stopped.isDone()) {
        intake.mailbox.await(next - clock.getAsLong());
      }
    }
  }

  private void release() {
    try {
      transport.close();
    } finally {
      diagnostics.close();
      stopped.complete(stats());
    }
  }

  private record Host(String logId, Executor writer, Consumer<String> diagnostics)
      implements TransportHost {
    @Override
    public void report(String message) {
      diagnostics.accept(message);
    }
  }
}
