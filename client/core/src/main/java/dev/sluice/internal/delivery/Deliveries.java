package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.DeliveryException;
import dev.sluice.LogStats;
import dev.sluice.LossCause;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Resume;
import dev.sluice.internal.delivery.stats.AttemptListener;
import dev.sluice.internal.delivery.stats.DeliveryStats;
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

/**
 * All of a client's deliveries, used as one. Any thread may call it; only {@link #close} blocks.
 */
public final class Deliveries {
  /** What {@link #close} allows, beyond its timeout, for releasing threads and connections. */
  private static final long RELEASE_TIME = SECONDS.toNanos(3);

  /** The end of a shutdown's time is the fallback's: a quarter of it, and at most this. */
  private static final long FALLBACK_TIME = SECONDS.toNanos(1);

  private final AtomicLong sequence = new AtomicLong();
  private final AtomicLong heldBytes = new AtomicLong();
  private final LongAdder sampledOut = new LongAdder();
  private final List<Delivery> primaries = new ArrayList<>();
  private final @Nullable Delivery fallback;

  /** The primaries, and then the fallback. */
  private final List<Delivery> all = new ArrayList<>();

  private volatile @Nullable ExitHook exitHook;

  public Deliveries(
      ClientIdentity client,
      List<Route> deliveries,
      @Nullable Route lastResort,
      Consumer<LossReport> onLoss) {
    Function<Consumer<Entry>, ClientResources> resources =
        onFailed ->
            new ClientResources(
                client, sequence::getAndIncrement, heldBytes::get, onFailed, onLoss);
    this.fallback =
        lastResort == null ? null : Delivery.start(lastResort, resources.apply(entry -> {}));
    try {
      for (Route route : deliveries) {
        primaries.add(
            Delivery.start(
                route, resources.apply(fallback == null ? entry -> {} : fallback.intake::offer)));
      }
    } finally {
      all.addAll(primaries);
      Stream.ofNullable(fallback).forEach(all::add);
      if (primaries.size() < deliveries.size()) {
        all.forEach(delivery -> delivery.beginShutdown(0));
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
        .mapToLong(delivery -> delivery.route.settings().queue().ordinaryBytes())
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
    for (Delivery delivery : primaries) {
      free =
          Math.max(
              free,
              delivery.route.settings().queue().ordinaryBytes()
                  - delivery.intake.queue.budget().bytes());
    }
    return free;
  }

  public void offer(Entry entry) {
    for (int i = 0; i < primaries.size(); i++) {
      Delivery delivery = primaries.get(i);
      if (delivery.route.takes().test(entry)) {
        delivery.intake.offer(entry);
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

  /** Counts an entry that was lost to a fault of ours, and describes that. */
  public DeliveryException countUncaptured(Severity severity, Throwable fault) {
    primaries.forEach(delivery -> delivery.countUncaptured(severity));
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
        .map(delivery -> delivery.intake.stats())
        .reduce(DeliveryStats::plus)
        .orElseThrow()
        .withSampledOut(sampledOut.sum());
  }

  /** Adds to each destination the listener that the function gives for its name. */
  public void listen(Function<String, AttemptListener> listeners) {
    all.forEach(
        delivery ->
            delivery.intake.counters.listen(listeners.apply(delivery.route.settings().name())));
  }

  /** Tells the operator something, on standard error, without blocking. */
  public void report(String message) {
    primaries.get(0).diagnostics.accept(message);
  }

  public boolean writesToConsole() {
    return primaries.stream()
        .anyMatch(delivery -> Set.of("stdout", "stderr", "split").contains(delivery.route.kind()));
  }

  public boolean writesToApi() {
    return all.stream().anyMatch(delivery -> delivery.route.kind().equals("stackdriver"));
  }

  public Map<String, LogStats> statsByName() {
    Map<String, LogStats> stats = new LinkedHashMap<>();
    all.forEach(delivery -> stats.put(delivery.route.settings().name(), delivery.intake.stats()));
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
    all.forEach(delivery -> delivery.hurry(timeLeft));
  }

  CountDownLatch reportLosses() {
    CountDownLatch done = new CountDownLatch(all.size());
    all.forEach(delivery -> delivery.reportLosses(done));
    return done;
  }

  boolean hasPending() {
    return all.stream().anyMatch(delivery -> !delivery.intake.isEmpty());
  }

  boolean isClosing() {
    return primaries.get(0).intake.queue.budget().isClosed();
  }

  private Mono<Void> handOver(Entry entry, BiFunction<Intake, Entry, Mono<Void>> ending) {
    if (primaries.size() == 1) {
      Delivery only = primaries.get(0);
      return only.route.takes().test(entry) ? ending.apply(only.intake, entry) : Mono.empty();
    }
    // Deferred, so that a cancellation between two deliveries leaves no seat taken for ever.
    return allOf(
        primaries.stream()
            .filter(delivery -> delivery.route.takes().test(entry))
            .map(delivery -> Mono.defer(() -> ending.apply(delivery.intake, entry))));
  }

  private Mono<Void> flush(boolean reports) {
    Mono<Void> flushed = allOf(primaries.stream().map(delivery -> delivery.flush(reports)));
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
    primaries.forEach(delivery -> delivery.beginShutdown(timeout - keptBack));
    Delivery last = fallback;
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
      for (Delivery delivery : all) {
        NANOSECONDS.timedJoin(delivery.thread, timeout - (System.nanoTime() - start));
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  private static CompletableFuture<Void> stopOf(List<Delivery> deliveries) {
    return CompletableFuture.allOf(
        deliveries.stream().map(delivery -> delivery.stopped).toArray(CompletableFuture<?>[]::new));
  }

  /** Waits for all, even after an error, and then signals the first error. */
  private static Mono<Void> allOf(Stream<Mono<Void>> parts) {
    return Mono.whenDelayError(parts.toList())
        .onErrorMap(error -> Exceptions.unwrapMultiple(error).get(0));
  }
}
