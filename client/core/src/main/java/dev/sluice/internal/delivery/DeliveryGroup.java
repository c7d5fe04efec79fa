package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.SECONDS;

import dev.sluice.LogStats;
import dev.sluice.LogVolume;
import dev.sluice.Severity;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.delivery.queue.SubscriberTable;
import dev.sluice.internal.delivery.spool.SpoolThreads;
import dev.sluice.internal.delivery.stats.AttemptListener;
import dev.sluice.internal.delivery.stats.DeliveryStats;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.volume.VolumeMeter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * All of a client's deliveries, used as one. Any thread may call it; only {@link #close} blocks.
 */
public final class DeliveryGroup {
  /** What {@link #close} allows, beyond its timeout, for releasing threads and connections. */
  private static final long RELEASE_TIME = SECONDS.toNanos(3);

  /** The end of a shutdown's time is the fallback's: a quarter of it, and at most this. */
  private static final long FALLBACK_TIME = SECONDS.toNanos(1);

  /** Logs whatever has waited long enough in front of the queues. It must not block. */
  public interface Upkeep {
    void run(boolean ending);
  }

  private final ClientResources resources;
  private final LongAdder sampledOut = new LongAdder();
  private final Delivery[] primaries;
  private final @Nullable Delivery fallback;

  /** The primaries, and then the fallback. */
  private final List<Delivery> all = new ArrayList<>();

  private final Queue<Runnable> awaitingStop = new ConcurrentLinkedQueue<>();

  private volatile Runnable beforeEnd = () -> {};

  public DeliveryGroup(
      ClientResources resources,
      List<DeliverySettings> destinations,
      @Nullable DeliverySettings lastResort) {
    this.resources = resources;
    this.primaries = new Delivery[destinations.size()];
    this.fallback = lastResort == null ? null : start(lastResort, entry -> {});
    Consumer<Entry> onFailed = fallback == null ? entry -> {} : fallback.intake::offer;
    try {
      destinations.forEach(each -> all.add(start(each, onFailed)));
      all.toArray(primaries);
    } finally {
      boolean failed = all.size() < destinations.size();
      Stream.ofNullable(fallback).forEach(all::add);
      if (failed) {
        all.forEach(delivery -> delivery.beginShutdown(0));
      }
    }
  }

  /**
   * Has one writer count the volume, and call the upkeep at least once a second. A shutdown calls
   * that too.
   *
   * @param warns whether to warn of a statement whose rate is ruinous
   */
  public void attend(double pricePerGib, boolean warns, Upkeep upkeep) {
    Delivery metered = metered();
    metered.meter = new VolumeMeter(pricePerGib, warns && !metered.settings.kind().equals("nil"));
    metered.upkeep = () -> upkeep.run(false);
    beforeEnd = () -> upkeep.run(true);
  }

  public LogVolume volume() {
    return metered().volume();
  }

  public void flushOnExit(Duration timeout) {
    awaitingStop.add(new ExitHook(all, beforeEnd, this::close, timeout).install());
  }

  /** Returns the next place in call order. */
  public long nextSequence() {
    return resources.sequence().getAndIncrement();
  }

  /** Returns the room in the smallest queue, which even the largest entry must fit. */
  public long smallestQueueBytes() {
    return Stream.of(primaries)
        .mapToLong(delivery -> delivery.settings.queue().ordinaryBytes())
        .min()
        .orElseThrow();
  }

  /**
   * Returns the count of bytes that requests have buffered, which each queue takes off its room.
   */
  public AtomicLong bufferedBytes() {
    return resources.bufferedBytes();
  }

  /** Returns the room for entries below WARNING that the emptiest queue has left. */
  public long freeBytes() {
    long free = 0;
    for (Delivery delivery : primaries) {
      free =
          Math.max(
              free,
              delivery.settings.queue().ordinaryBytes() - delivery.intake.queue.pendingBytes());
    }
    return free;
  }

  /** It counts its own faults, and throws only if there is no stack left even for that. */
  public void offer(Entry entry) {
    for (Delivery delivery : primaries) {
      delivery.intake.offer(entry);
    }
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> write(Entry entry) {
    return handOver(entry, false);
  }

  /** The result must be subscribed at once, and only once. */
  public Mono<Void> deliver(Entry entry) {
    return handOver(entry, true);
  }

  /** Counts an entry that was lost before it could be offered. It needs no memory. */
  public void countFault(Severity severity) {
    for (Delivery delivery : primaries) {
      delivery.intake.countFault(severity);
    }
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
    return DeliveryStats.sum(
        Stream.of(primaries).map(delivery -> delivery.intake.stats()).toList(), sampledOut.sum());
  }

  public Map<String, LogStats> statsByName() {
    Map<String, LogStats> stats = new LinkedHashMap<>();
    all.forEach(delivery -> stats.put(delivery.settings.name(), delivery.intake.stats()));
    return Collections.unmodifiableMap(stats);
  }

  /** Adds to each destination the listener that the function gives for its name. */
  public void listen(Function<String, AttemptListener> listeners) {
    all.forEach(
        delivery ->
            delivery.intake.counters.listeners.add(listeners.apply(delivery.settings.name())));
  }

  /** Tells the operator something, on standard error, without blocking. */
  public void report(String message) {
    primaries[0].report(message);
  }

  public boolean writesToConsole() {
    return hasKind(List.of(primaries), "stdout", "stderr", "split");
  }

  public boolean writesLines() {
    return hasKind(all, "stdout", "stderr", "split", "file");
  }

  public boolean writesToApi() {
    return hasKind(all, "stackdriver");
  }

  public Mono<LogStats> shutdown(Duration timeout) {
    return Mono.create(
        sink -> {
          awaitingStop.add(() -> SubscriberTable.runElsewhere(() -> sink.success(stats())));
          beginShutdown(Nanos.of(timeout));
        });
  }

  public void close(Duration timeout) {
    // Asked first, since Reactor logs a line as it starts, which a bridge would bring to a closed
    // client.
    if (Schedulers.isInNonBlockingThread() || isOnEventLoop()) {
      beginShutdown(Nanos.of(timeout));
    } else {
      closeAndWait(timeout);
    }
  }

  /** Blocks on any thread, and needs no Reactor. */
  public void closeAndWait(Duration timeout) {
    beginShutdown(Nanos.of(timeout));
    Worker.join(all.stream().map(each -> each.thread).toList(), Nanos.of(timeout) + RELEASE_TIME);
  }

  public boolean isClosing() {
    return primaries[0].intake.isClosed();
  }

  private Delivery start(DeliverySettings settings, Consumer<Entry> onFailed) {
    long origin = System.nanoTime();
    LongSupplier clock = () -> System.nanoTime() - origin;
    Delivery delivery =
        new Delivery(settings, resources, onFailed, this::afterStop, clock, SpoolThreads::named);
    delivery.thread.start();
    return delivery;
  }

  private static boolean hasKind(List<Delivery> deliveries, String... kinds) {
    return deliveries.stream().anyMatch(each -> List.of(kinds).contains(each.settings.kind()));
  }

  /**
   * Netty's threads are known only by their stack, if one is not to depend on Netty or its copies.
   */
  private static boolean isOnEventLoop() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame
                            .getClassName()
                            .contains("netty.util.concurrent.SingleThreadEventExecutor")));
  }

  private Mono<Void> handOver(Entry entry, boolean awaitsAck) {
    if (primaries.length == 1) {
      return handOver(primaries[0], entry, awaitsAck);
    }
    try {
      // Deferred, since each result must be subscribed as soon as it is made.
      return allOf(
          Stream.of(primaries)
              .map(delivery -> Mono.defer(() -> handOver(delivery, entry, awaitsAck))));
    } catch (Throwable fault) {
      countFault(entry.severity());
      return awaitsAck ? DropErrors.fault() : Mono.empty();
    }
  }

  private static Mono<Void> handOver(Delivery delivery, Entry entry, boolean awaitsAck) {
    return awaitsAck ? delivery.intake.deliver(entry) : delivery.intake.write(entry);
  }

  private Mono<Void> flush(boolean reports) {
    Mono<Void> flushed =
        allOf(Stream.of(primaries).map(delivery -> delivery.intake.flush(reports)));
    if (fallback == null) {
      return flushed;
    }
    Mono<Void> fallenBack = fallback.intake.flush(false);
    return flushed.onErrorResume(failure -> fallenBack.then(Mono.error(failure))).then(fallenBack);
  }

  /** The API's entries are surely billed, and another destination's are only likely to be. */
  private Delivery metered() {
    return Stream.of(primaries)
        .filter(delivery -> delivery.settings.kind().equals("stackdriver"))
        .findFirst()
        .orElse(primaries[0]);
  }

  private void beginShutdown(long timeout) {
    try {
      beforeEnd.run();
    } catch (VirtualMachineError shortage) {
      // The shutdown must go on.
    }
    if (fallback != null) {
      fallback.hurry(timeout); // First, since a primary that stops asks for the time that is left.
    }
    long keptBack = fallback == null ? 0 : Math.min(timeout / 4, FALLBACK_TIME);
    for (Delivery delivery : primaries) {
      delivery.beginShutdown(timeout - keptBack);
    }
    afterStop();
  }

  /** Does what the deliveries that have stopped so far allow. Doing it again does no harm. */
  private void afterStop() {
    if (!Stream.of(primaries).allMatch(delivery -> delivery != null && delivery.isStopped())) {
      return;
    }
    if (fallback != null && !fallback.isStopped()) {
      // It always gets a moment, or a timeout of zero would lose what it has just been given.
      fallback.beginShutdown(Math.max(FALLBACK_TIME / 4, fallback.timeLeft()));
      return;
    }
    for (Iterator<Runnable> each = awaitingStop.iterator(); each.hasNext(); each.remove()) {
      each.next().run();
    }
  }

  /** Waits for all, even after an error, and then signals the first error. */
  private static Mono<Void> allOf(Stream<Mono<Void>> parts) {
    return Mono.whenDelayError(parts.toList())
        .onErrorMap(error -> Exceptions.unwrapMultiple(error).get(0));
  }
}
