package dev.sluice.internal.pipeline;

import java.util.concurrent.ForkJoinPool;
import reactor.core.publisher.MonoSink;
import reactor.core.scheduler.Schedulers;

/** Signals a waiting subscriber on a Reactor thread, so that its code never runs on the writer. */
final class Resume {
  private Resume() {}

  static void success(MonoSink<Void> sink) {
    elsewhere(sink::success);
  }

  static void error(MonoSink<Void> sink, Throwable error) {
    elsewhere(() -> sink.error(error));
  }

  static void elsewhere(Runnable signal) {
    try {
      Schedulers.parallel().schedule(signal);
    } catch (RuntimeException schedulerDisposed) {
      ForkJoinPool.commonPool().execute(signal);
    }
  }
}
