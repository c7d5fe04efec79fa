package dev.sluice.internal.metadata;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.internal.transport.Worker;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;

/**
 * Asks the metadata server for some paths in the background. Where a server is expected, or has
 * answered once, it asks until each path has its answer; elsewhere it soon gives up. Thread-safe.
 */
public final class MetadataLookup {
  private static final int QUICK_ROUNDS = 3;
  private static final long SHORTEST_PAUSE = MILLISECONDS.toNanos(200);
  private static final long LONGEST_PAUSE = MINUTES.toNanos(5);
  private static final long POLL = MILLISECONDS.toNanos(50);

  private final MetadataServer server;
  private final List<String> paths;
  private final Runnable onProgress;
  private final Worker worker;
  private final long startedAt = System.nanoTime();
  private final boolean expected;
  private final Map<String, String> values = new ConcurrentHashMap<>();
  private final Set<String> answered = ConcurrentHashMap.newKeySet();
  private final CountDownLatch ended = new CountDownLatch(1);

  /** Whether something other than Google's server has answered. */
  private volatile boolean foreign;

  private MetadataLookup(MetadataServer server, List<String> paths, Runnable onProgress) {
    this.server = server;
    this.paths = paths;
    this.onProgress = onProgress;
    this.expected = server.isExpected();
    this.worker = new Worker("sluice-metadata", paths.size() + 1);
  }

  /**
   * Starts to ask. May read a file.
   *
   * @param onProgress runs on the lookup's thread when there are new answers
   */
  public static MetadataLookup start(
      MetadataServer server, List<String> paths, Runnable onProgress) {
    MetadataLookup lookup = new MetadataLookup(server, paths, onProgress);
    lookup.worker.execute(lookup::run);
    return lookup;
  }

  /**
   * Blocks until the lookup ends or has run for the shorter time. If there is reason to hope, it
   * then goes on until the lookup has run for the longer time, unless the caller is in a hurry.
   */
  public void await(Duration shorter, Duration longer, BooleanSupplier inHurry) {
    try {
      boolean done = ended.await(shorter.toNanos() - age(), NANOSECONDS);
      while (!done && isWorthWaitingFor() && age() < longer.toNanos() && !inHurry.getAsBoolean()) {
        done = ended.await(POLL, NANOSECONDS);
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns, by path, the values so far. */
  public Map<String, String> values() {
    return Map.copyOf(values);
  }

  public boolean hasFoundServer() {
    return !answered.isEmpty();
  }

  public boolean hasEnded() {
    return ended.getCount() == 0;
  }

  /** Whether more answers are likely to come. */
  public boolean expectsMore() {
    return !hasEnded() && isWorthWaitingFor();
  }

  public void close() {
    ended.countDown();
    server.abortRequests();
    worker.finish(Duration.ZERO);
  }

  private void run() {
    try {
      for (int round = 1; !hasEnded(); round++) {
        int before = answered.size();
        askOnce();
        if (answered.size() == paths.size()
            || foreign
            || (round >= QUICK_ROUNDS && !isWorthWaitingFor())) {
          ended.countDown();
        }
        if (answered.size() > before) {
          onProgress.run();
        }
        if (round >= QUICK_ROUNDS) {
          ended.await(Math.min(Math.max(age() / 10, SHORTEST_PAUSE), LONGEST_PAUSE), NANOSECONDS);
        }
      }
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
    } finally {
      ended.countDown();
      worker.shutdown();
    }
  }

  /**
   * An absent server gets one request a round. A present one gets all at once, as one may be slow.
   */
  private void askOnce() throws InterruptedException {
    if (!hasFoundServer()) {
      ask(paths.get(0));
    }
    List<String> open =
        hasFoundServer()
            ? paths.stream().filter(path -> !answered.contains(path)).toList()
            : List.of();
    CountDownLatch asked = new CountDownLatch(open.size());
    for (String path : open) {
      worker.execute(
          () -> {
            try {
              ask(path);
            } finally {
              asked.countDown();
            }
          });
    }
    asked.await();
  }

  private void ask(String path) {
    try {
      MetadataServer.Answer answer = server.get(path);
      boolean usual = answer.fromGoogle() && (answer.status() == 200 || answer.status() == 404);
      if (!usual && !hasFoundServer()) {
        foreign =
            !expected; // In a new pod, a sidecar or a server that is not ready may answer first.
        return;
      }
      String value = answer.value();
      if (value != null) {
        values.put(path, Text.clip(value, Limits.NAME_BYTES));
      }
      answered.add(path);
    } catch (IOException passing) {
      // The next round asks again.
    }
  }

  private boolean isWorthWaitingFor() {
    return expected || hasFoundServer();
  }

  private long age() {
    return System.nanoTime() - startedAt;
  }
}
