package dev.sluice.testing;

import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.blockhound.BlockHound;
import reactor.core.scheduler.Schedulers;

/**
 * Fails a test during which a non-blocking thread blocked. BlockHound would throw on that thread,
 * where a log call swallows everything, so the calls are recorded instead.
 */
public final class NoBlocking implements BeforeEachCallback, AfterEachCallback {
  private static final Queue<Throwable> CALLS = new ConcurrentLinkedQueue<>();

  static {
    // A worker that an earlier test left waiting for a task is in a frame without BlockHound's
    // mark.
    Schedulers.shutdownNow();
    BlockHound.builder()
        .loadIntegrations()
        // Netty and the JDK seed their generators once, on whichever thread comes first.
        .allowBlockingCallsInside("java.security.SecureRandom", "nextBytes")
        .blockingMethodCallback(
            method ->
                record(new AssertionError(method + " on " + Thread.currentThread().getName())))
        .install();
  }

  /** Vert.x takes its worker pools' locks on event loops, and now and then waits for one. */
  private static void record(Throwable call) {
    List<String> classes =
        Stream.of(call.getStackTrace())
            .map(StackTraceElement::getClassName)
            .dropWhile(name -> !name.startsWith("jdk.") && !name.startsWith("java."))
            .toList();
    boolean vertxOwnLock =
        classes.contains("java.util.concurrent.locks.ReentrantLock")
            && classes.stream()
                .filter(name -> !name.matches("(java|jdk)\\..*"))
                .limit(1)
                .anyMatch(name -> name.startsWith("io.vertx."));
    // Netty 4.1.100 marks these as non-blocking, though they are there to block.
    boolean vertxWorker =
        Thread.currentThread().getName().matches("vert\\.x-(worker|internal-blocking).*");
    if (!vertxOwnLock && !vertxWorker) {
      CALLS.add(call);
    }
  }

  /** Returns and forgets the calls so far, for a test that blocks on purpose. */
  public static List<Throwable> takeCalls() {
    return Stream.generate(CALLS::poll).takeWhile(Objects::nonNull).toList();
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    CALLS.clear();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    List<Throwable> calls = takeCalls();
    if (!calls.isEmpty()) {
      throw new AssertionError(
          calls.size() + " blocking calls; the first is the cause", calls.get(0));
    }
  }
}
