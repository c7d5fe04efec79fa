package dev.sluice;

import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.destination.SinkTransport;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import reactor.core.publisher.Mono;

/**
 * A destination for tests, which keeps the latest 10,000 entries in memory. Its methods block, so
 * call them from the test's own thread. Thread-safe.
 *
 * <pre>{@code
 * LogRecorder recorder = new LogRecorder();
 * LogClient client = LogClient.builder("orders").destination(recorder).build();
 * }</pre>
 */
public final class LogRecorder implements Destination {
  private static final int MOST_ENTRIES = 10_000;

  /** How often a wait asks for what is queued, which may otherwise sit out a long interval. */
  private static final long FLUSH_EVERY = Duration.ofMillis(20).toNanos();

  private final List<TransportHost> hosts = new CopyOnWriteArrayList<>();

  /** Its own lock. */
  private final Deque<EntryView> entries = new ArrayDeque<>();

  public LogRecorder() {}

  /** Returns what has been logged so far, oldest first, including what was still queued. */
  public List<EntryView> entries() {
    hosts.forEach(host -> host.settle().block());
    synchronized (entries) {
      return List.copyOf(entries);
    }
  }

  /**
   * Returns the first entry that matches, and waits for one if need be. A request entry, for
   * example, may be written just after the client has its response.
   *
   * @throws AssertionError if the time runs out
   */
  public EntryView awaitEntry(Predicate<EntryView> matches, Duration timeout) {
    long start = System.nanoTime();
    while (true) {
      List<EntryView> all = entries();
      Optional<EntryView> found = all.stream().filter(matches).findFirst();
      if (found.isPresent()) {
        return found.get();
      }
      if (System.nanoTime() - start >= Nanos.of(timeout)) {
        throw new AssertionError(
            "No entry matched within "
                + timeout
                + ". The latest messages: "
                + all.stream().skip(Math.max(0, all.size() - 20)).map(EntryView::message).toList());
      }
      LockSupport.parkNanos(FLUSH_EVERY);
      if (Thread.currentThread().isInterrupted()) {
        throw new AssertionError("The wait for an entry was interrupted");
      }
    }
  }

  /** Forgets what has been logged so far. */
  public void clear() {
    hosts.forEach(host -> host.settle().block());
    synchronized (entries) {
      entries.clear();
    }
  }

  @Override
  public String name() {
    return "recorder";
  }

  @Override
  public Transport open(TransportHost host) {
    hosts.add(host);
    return new SinkTransport(this::record, host);
  }

  private Mono<Void> record(List<EntryView> batch) {
    synchronized (entries) {
      entries.addAll(batch);
      while (entries.size() > MOST_ENTRIES) {
        entries.removeFirst();
      }
    }
    return Mono.empty();
  }
}
