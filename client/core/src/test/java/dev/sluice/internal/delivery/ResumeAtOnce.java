package dev.sluice.internal.delivery;

import java.util.concurrent.ThreadFactory;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Makes waiters resume inside the writer's step, so that a test can tell that one has not. */
final class ResumeAtOnce implements BeforeEachCallback, AfterEachCallback {
  @Override
  public void beforeEach(ExtensionContext context) {
    // Not VirtualTimeScheduler, which can lose a task when two writers schedule at once.
    Schedulers.setFactory(
        new Schedulers.Factory() {
          @Override
          public Scheduler newParallel(int parallelism, ThreadFactory threads) {
            return Schedulers.fromExecutor(Runnable::run);
          }
        });
  }

  @Override
  public void afterEach(ExtensionContext context) {
    Schedulers.resetFactory();
  }
}
