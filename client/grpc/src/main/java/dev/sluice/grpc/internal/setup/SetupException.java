package dev.sluice.grpc.internal.setup;

import org.jspecify.annotations.Nullable;

/** Says what is missing, and how to supply it. */
public final class SetupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean passing;

  SetupException(String causeAndCure, @Nullable Throwable cause, boolean passing) {
    super(causeAndCure, cause);
    this.passing = passing;
  }

  /** Whether a metadata server may yet supply it, so that entries should be kept. */
  public boolean isPassing() {
    return passing;
  }
}
