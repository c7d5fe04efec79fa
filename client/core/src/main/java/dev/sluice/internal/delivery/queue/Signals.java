package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import java.util.concurrent.ForkJoinPool;
import org.jspecify.annotations.Nullable;
import reactor.core.scheduler.Schedulers;

/**
 * Answers subscribers on a Reactor thread, so that their code never runs on the writer. Writer
 * thread only.
 */
public final class Signals {
  private @Nullable Signal first;
  private @Nullable Signal last;

  /** Notes the answer: a failure, or null for success. It needs no memory. */
  public void add(Signal signal, @Nullable DeliveryException failure) {
    signal.failure = failure;
    if (first == null || last == null) {
      first = signal;
    } else {
      last.next = signal;
    }
    last = signal;
  }

  /** Sends the answers. If it throws, the rest stay for the next call. */
  public void send() {
    for (Signal signal; (signal = first) != null; signal.next = null) {
      if (!signal.isCancelled()) {
        runElsewhere(signal);
      }
      first = signal.next;
    }
    last = null;
  }

  public static void runElsewhere(Runnable task) {
    try {
      Schedulers.parallel().schedule(task);
    } catch (RuntimeException schedulerDisposed) {
      ForkJoinPool.commonPool().execute(task);
    }
  }
}
