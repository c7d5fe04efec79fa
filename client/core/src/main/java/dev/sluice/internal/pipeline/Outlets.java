package dev.sluice.internal.pipeline;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.ClientIdentity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** All of a client's pipelines, used as one. Any thread may call it; only {@link #close} blocks. */
public final class Outlets {
  /** What {@link #close} allows, beyond its timeout, for releasing threads and connections. */
  private static final long RELEASE_TIME = SECONDS.toNanos(3);

  /** The end of a shutdown's time is the fallback's: a quarter of it, and at most this. */
  private static final long FALLBACK_TIME = SECONDS.toNanos(1);

  private final AtomicLong sequence = new AtomicLong();
  private final AtomicLong heldBytes = new AtomicLong();
  private final LongAdder sampledOut = new LongAdder();
  private final List<Pipeline> primaries = new ArrayList<>();
  private final @Nullable Pipeline fallback;

  /** The primaries, and then the fallback. */
  private final List<Pipeline> all = new ArrayList<>();

  private volatile @Nullable ExitHook exitHook;

  public Outlets(
      ClientIdentity client,
      List<Outlet> outlets,
      @Nullable Outlet lastResort,
      Consumer<LossReport> onLoss) {
    Function<Consumer<Entry>, Surroundings> surroundings =
        onFailed ->
            new Surroundings(client, sequence::getAndIncrement, heldBytes::get, onFailed, onLoss);
    this.fallback =
        lastResort == null ? null : Pipeline.start(lastResort, surroundings.apply(entry -> {}));
    try {
      for (Outlet outlet : outlets) {
        primaries.add(
            Pipeline.start(
                outlet,
                surroundings.apply(fallback == null ? entry -> {} : fallback.intake::offer)));
      }
    } finally {
      all.addAll(primaries);
      Stream.ofNullable(fallback).forEach(all::add);
      if (primaries.size() < outlets.size()) {
        all.forEach(pipeline -> pipeline.beginShutdown(0));
      }
    }
  }

  public void flushOnExit(Duration timeout) {
    exitHook = ExitHook.install(this, timeout);
  }

  /** Returns the next place in call order. */
  public long nextSequence() {
    return sequence.getAndIncrement();
  }

  /** Returns the room in the smallest queue, which even the largest entry must fit. */
  public long smallestQueueBytes() {
    return primaries.stream()
        .mapToLong(pipeline -> pipeline.outlet.settings().queue().ordinaryBytes())
        .min()
        .orElseThrow();
  }

  /** Returns the count of bytes held outside the queues, which each queue takes off its room. */
  public AtomicLong heldBytes() {
    return heldBytes;
  }

  /** Returns the room for entries below WARNING that the emptiest queue has left. */
  public long freeBytes() {
    long free = 0;
    for (Pipeline pipeline : primaries) {
      free =
          Math.max(
              free,
              pipeline.outlet.settings().queue().ordinaryBytes()
                  - pipeline.intake.queue.budget().bytes());
    }
    return free;
  }

  public void offer(Entry entry) {
    for (int i = 0; i < primaries.size(); i++) {
      Pipeline pipeline = primaries.get(i);
      if (pipeline.outlet.takes().test(entry)) {
        pipeline.intake.offer(entry);
      }
    }
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> write(Entry entry) {
    return handOver(entry, Intake::write);
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> deliver(Entry entry) {
    return handOver(entry, Intake::deliver);
  }

  /** Books an entry that was lost to a fault of ours, and describes that. */
  public DeliveryException countUncaptured(Severity severity, Throwable fault) {
    primaries.forEach(pipeline -> pipeline.countUncaptured(severity));
    return new DeliveryException(
        LossCause.INTERNAL_ERROR, "The entry could not be captured", fault);
  }

  public void countSampledOut() {
    sampledOut.increment();
  }

  public Mono<Void> flush() {
    return flush(true);
  }

  /** Like {@link #flush}, but never errors, and leaves a failure for the next flush to report. */
  public Mono<Void> settle() {
    return flush(false);
  }

  public LogStats stats() {
    return primaries.stream()
        .map(pipeline -> pipeline.intake.stats())
        .reduce(Books::plus)
        .orElseThrow()
        .withSampledOut(sampledOut.sum());
  }

  /** Adds to each destination the listener that the function gives for its name. */
  public void listen(Function<String, AttemptListener> listeners) {
    all.forEach(
        pipeline ->
            pipeline.intake.ledger.listen(listeners.apply(pipeline.outlet.settings().name())));
  }

  /** Tells the operator something, on standard error, without blocking. */
  public void report(String message) {
    primaries.get(0).diagnostics.accept(message);
  }

  public boolean writesToConsole() {
    return primaries.stream()
        .anyMatch(
            pipeline ->
                Set.of("stdout", "stderr", "split").contains(pipeline.outlet.destination().name()));
  }

  public boolean writesToApi() {
    return all.stream()
        .anyMatch(pipeline -> pipeline.outlet.destination().name().equals("stackdriver"));
  }

  public Map<String, LogStats> statsByName() {
    Map<String, LogStats> stats = new LinkedHashMap<>();
    all.forEach(pipeline -> stats.put(pipeline.outlet.settings().name(), pipeline.intake.stats()));
    return Collections.unmodifiableMap(stats);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // It never completes exceptionally.
  public Mono<LogStats> shutdown(Duration timeout) {
    return Mono.create(
        sink -> {
          beginShutdown(Nanos.of(timeout));
          stopOf(all).thenRun(() -> Resume.elsewhere(() -> sink.success(stats())));
        });
  }

  public void close(Duration timeout) {
    beginShutdown(Nanos.of(timeout));
    if (!Schedulers.isInNonBlockingThread()) {
      awaitThreads(Nanos.of(timeout) + RELEASE_TIME);
    }
  }

  void hurry(long timeLeft) {
    all.forEach(pipeline -> pipeline.hurry(timeLeft));
  }

  CountDownLatch reportLosses() {
    CountDownLatch done = new CountDownLatch(all.size());
    all.forEach(pipeline -> pipeline.reportLosses(done));
    return done;
  }

  boolean hasPending() {
    return all.stream().anyMatch(pipeline -> !pipeline.intake.isEmpty());
  }

  boolean isClosing() {
    return primaries.get(0).intake.queue.budget().isClosed();
  }

  private Mono<Void> handOver(Entry entry, BiFunction<Intake, Entry, Mono<Void>> ending) {
    if (primaries.size() == 1) {
      Pipeline only = primaries.get(0);
      return only.outlet.takes().test(entry) ? ending.apply(only.intake, entry) : Mono.empty();
    }
    // Deferred, so that a cancellation between two pipelines leaves no seat taken for ever.
    return allOf(
        primaries.stream()
            .filter(pipeline -> pipeline.outlet.takes().test(entry))
            .map(pipeline -> Mono.defer(() -> ending.apply(pipeline.intake, entry))));
  }

  private Mono<Void> flush(boolean reports) {
    Mono<Void> flushed = allOf(primaries.stream().map(pipeline -> pipeline.flush(reports)));
    if (fallback == null) {
      return flushed;
    }
    Mono<Void> fallenBack = fallback.flush(false);
    return flushed.onErrorResume(failure -> fallenBack.then(Mono.error(failure))).then(fallenBack);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // None completes exceptionally.
  private void beginShutdown(long timeout) {
    long keptBack = fallback == null ? 0 : Math.min(timeout / 4, FALLBACK_TIME);
    long start = System.nanoTime();
    primaries.forEach(pipeline -> pipeline.beginShutdown(timeout - keptBack));
    Pipeline last = fallback;
    if (last != null) {
      last.hurry(timeout);
      // It always gets a moment, or a timeout of zero would lose what it has just been given.
      stopOf(primaries)
          .thenRun(
              () ->
                  last.beginShutdown(
                      Math.max(FALLBACK_TIME / 4, timeout - (System.nanoTime() - start))));
    }
    ExitHook hook = exitHook;
    if (hook != null) {
      stopOf(all).thenRun(hook::uninstall);
    }
  }

  private void awaitThreads(long timeout) {
    long start = System.nanoTime();
    try {
      for (Pipeline pipeline : all) {
        NANOSECONDS.timedJoin(pipeline.thread, timeout - (System.nanoTime() - start));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static CompletableFuture<Void> stopOf(List<Pipeline> pipelines) {
    return CompletableFuture.allOf(
        pipelines.stream().map(pipeline -> pipeline.stopped).toArray(CompletableFuture<?>[]::new));
  }

  /** Waits for all, even after an error, and then signals the first error. */
  private static Mono<Void> allOf(Stream<Mono<Void>> parts) {
    return Mono.whenDelayError(parts.toList())
        .onErrorMap(error -> Exceptions.unwrapMultiple(error).get(0));
  }
}
