package dev.sluice.internal.delivery;

import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Makes waiters resume inside the writer's step, so that a test can tell that one has not. */
final class ResumeAtOnce implements BeforeEachCallback, AfterEachCallback {
  @Override
  public void beforeEach(ExtensionContext context) {
    reactor.test.scheduler.VirtualTimeScheduler.getOrSet();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    reactor.test.scheduler.VirtualTimeScheduler.reset();
  }
}
