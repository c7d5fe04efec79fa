package dev.sluice.work;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.NamedWork;
import org.jspecify.annotations.Nullable;

/** A unit of work that has begun. Any thread may end it, and only the first end counts. */
public final class WorkLog {
  private final NamedWork unit;

  WorkLog(NamedWork unit) {
    this.unit = unit;
  }

  /** Returns the context for everything that does the work. It stays valid after the end. */
  public LogContext context() {
    return unit.context();
  }

  /** Writes the entry of work that has completed. */
  public void end() {
    unit.end(null);
  }

  /**
   * Writes the entry of work that has failed. A {@code CancellationException} or an {@code
   * InterruptedException} counts as a cancellation, and null as no failure.
   */
  public void end(@Nullable Throwable error) {
    unit.end(error);
  }
}
