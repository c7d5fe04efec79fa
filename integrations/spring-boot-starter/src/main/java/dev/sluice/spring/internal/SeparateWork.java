package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNull;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import dev.sluice.internal.work.NamedWork;
import dev.sluice.internal.work.WorkUnit;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;

/**
 * Begins work that is no part of its thread's context. An executor may have given the thread that
 * of the request which started a container or a timer, long ago.
 */
final class SeparateWork {
  private SeparateWork() {}

  static NamedWork begin(WorkLogging logging, Work work) {
    CurrentContext.Scope none = CurrentContext.use(LogContext.empty());
    try (none) {
      return (NamedWork) requireNonNull(WorkUnit.of(logging.begin(work).context()));
    }
  }
}
