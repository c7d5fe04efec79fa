package dev.sluice.internal.delivery;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.LogStats;
import dev.sluice.LossReport;
import dev.sluice.Severity;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.delivery.queue.Capacity;
import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.TestEntries;
import dev.sluice.internal.format.Formats;
import dev.sluice.internal.transport.Attempt;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.SpoolCodec;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;

/** A delivery whose clock, writer and destination the test moves by hand. */
final class VirtualDelivery implements Transport {
  record Sent(long atMillis, List<Entry> entries, CompletableFuture<Outcome> outcome) {
    List<String> messages() {
      return entries.stream().map(Entry::message).toList();
    }
  }

  static final Outcome.Problem PROBLEM = new Outcome.Problem("It is down.", null);
  static final Outcome UNAVAILABLE = new Outcome.Unavailable(PROBLEM, false);
  static final long INTERVAL = 60_000;

  final List<Sent> attempts = new ArrayList<>();
  final List<Entry> fallback = new ArrayList<>();
  final List<LossReport> reports = new CopyOnWriteArrayList<>();
  final Delivery delivery;
  final VirtualSpool spool;

  /** What each new attempt is answered with at once; null for nothing. */
  Outcome answer;

  /** An attempt with such an entry gets the odd answer instead. */
  Predicate<Entry> odd = entry -> false;

  Outcome oddAnswer;

  /** Whether the destination has a connection that it can replace. */
  boolean reconnects;

  TransportHost host;

  /** The deadline of an attempt, in nanoseconds. */
  long timeout = Nanos.NEVER;

  /** Makes one step of the writer. */
  LongSupplier step;

  private final AtomicLong sequence = new AtomicLong();
  private volatile long now;

  /** It has batches of four entries, two calls in flight, and five minutes of retries. */
  VirtualDelivery(int queueEntries, long maxWait) {
    this(new Capacity(queueEntries, 1 << 20), new Capacity(4, 1 << 18), 2, maxWait);
  }

  VirtualDelivery(Capacity queue, Capacity batch, int calls, long maxWait) {
    this(queue, batch, calls, maxWait, null);
  }

  VirtualDelivery(Capacity queue, Capacity batch, int calls, long maxWait, VirtualSpool spool) {
    this.spool = spool;
    DeliverySettings settings =
        new DeliverySettings(
            "virtual",
            "virtual",
            this::open,
            entry -> true,
            queue,
            batch,
            calls,
            Severity.ERROR,
            MILLISECONDS.toNanos(INTERVAL),
            maxWait,
            MINUTES.toNanos(5));
    ClientIdentity client = new ClientIdentity("test", "test", new Environment(Map.of()));
    this.delivery =
        new Delivery(
            settings,
            new ClientResources(
                client,
                Formats.GOOGLE,
                reports::add,
                text -> text,
                spool == null ? System.err : spool.standardError,
                sequence,
                new AtomicLong()),
            fallback::add,
            () -> {},
            () -> now,
            name -> spool == null ? null : spool.threads());
    this.step = delivery::step;
  }

  Entry entry(Severity severity, String message) {
    return TestEntries.of(sequence.getAndIncrement(), severity, Instant.EPOCH, "topic", message);
  }

  void offer(Severity severity, int count) {
    for (int i = 0; i < count; i++) {
      delivery.intake.offer(entry(severity, severity.name()));
    }
    advance(0);
  }

  CompletableFuture<Void> write(String message) {
    return started(delivery.intake.write(entry(Severity.INFO, message)));
  }

  CompletableFuture<Void> deliver(String message) {
    return started(delivery.intake.deliver(entry(Severity.INFO, message)));
  }

  CompletableFuture<Void> flush() {
    return started(delivery.intake.flush(true));
  }

  void answer(int attempt, Outcome outcome) {
    attempts.get(attempt).outcome().complete(outcome);
    advance(0);
  }

  /** Answers the open attempts and all later ones. */
  void recover() {
    answer = Outcome.STORED;
    attempts.forEach(attempt -> attempt.outcome().complete(answer));
    advance(0);
  }

  /** Steps at each time that the writer asks for, and again while a step makes an attempt. */
  void advance(long millis) {
    long end = now + MILLISECONDS.toNanos(millis);
    for (int quietSteps = 0; quietSteps < 2 && !delivery.isStopped(); ) {
      int before = attempts.size();
      long next = step.getAsLong();
      boolean diskWorked = spool != null && spool.runTasks();
      quietSteps = attempts.size() == before && !diskWorked ? quietSteps + 1 : 0;
      if (quietSteps == 2 && now < end) {
        now = Math.min(next, end);
        quietSteps = 0;
      }
    }
  }

  /** Lets time pass without a step, as when the process is stopped. */
  void pause(long millis) {
    now += MILLISECONDS.toNanos(millis);
  }

  LogStats stats() {
    return delivery.intake.stats();
  }

  List<String> sent() {
    return attempts.stream().flatMap(attempt -> attempt.messages().stream()).toList();
  }

  /** Returns the messages that the destination has taken, in that order and without notices. */
  List<String> stored() {
    return attempts.stream()
        .filter(attempt -> attempt.outcome().getNow(null) instanceof Outcome.Stored)
        .flatMap(attempt -> attempt.entries().stream())
        .filter(entry -> entry.topic().equals("topic"))
        .map(Entry::message)
        .toList();
  }

  private Transport open(TransportHost host) {
    this.host = host;
    if (spool != null) {
      spool.owner = this;
    }
    return this;
  }

  @Override
  public SpoolCodec spoolCodec() {
    return spool;
  }

  @Override
  public boolean reconnect() {
    return reconnects;
  }

  @Override
  public Attempt send(List<Entry> batch) {
    Outcome given = batch.stream().anyMatch(odd) ? oddAnswer : answer;
    CompletableFuture<Outcome> outcome =
        given == null ? new CompletableFuture<>() : CompletableFuture.completedFuture(given);
    attempts.add(new Sent(NANOSECONDS.toMillis(now), batch, outcome));
    return () -> outcome.getNow(null);
  }

  @Override
  public long timeout() {
    return timeout;
  }

  @Override
  public void close() {}

  private CompletableFuture<Void> started(Mono<Void> mono) {
    CompletableFuture<Void> result = mono.toFuture();
    advance(0);
    return result;
  }
}
