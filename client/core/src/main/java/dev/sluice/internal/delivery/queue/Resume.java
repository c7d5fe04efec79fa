package dev.sluice.internal.delivery.queue;

import java.util.concurrent.ForkJoinPool;
import reactor.core.publisher.MonoSink;
import reactor.core.scheduler.Schedulers;

/** Signals a waiting subscriber on a Reactor thread, so that its code never runs on the writer. */
public final class Resume {
  private Resume() {}

  public static void success(MonoSink<Void> sink) {
    elsewhere(sink::success);
  }

  public static void error(MonoSink<Void> sink, Throwable error) {
    elsewhere(() -> sink.error(error));
  }

  public static void elsewhere(Runnable signal) {
    try {
      Schedulers.parallel().schedule(signal);
    } catch (RuntimeException schedulerDisposed) {
      ForkJoinPool.commonPool().execute(signal);
    }
  }
}
