package dev.sluice.internal.capture;

import static java.util.Objects.requireNonNull;

import dev.sluice.Severity;
import java.util.concurrent.atomic.AtomicReference;

/** What a request learns from the entries logged in its context. */
public final class RequestScope {
  private final AtomicReference<Severity> worst = new AtomicReference<>(Severity.INFO);

  void note(Severity severity) {
    if (!worst().isAtLeast(severity)) {
      worst.accumulateAndGet(severity, (known, seen) -> known.isAtLeast(seen) ? known : seen);
    }
  }

  /** Returns the worst severity so far, and at least INFO. */
  public Severity worst() {
    return requireNonNull(worst.get());
  }
}
