package dev.sluice.grpc.internal.setup;

import org.jspecify.annotations.Nullable;

/** Says what is missing, and how to supply it. */
public final class SetupException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SetupException(String causeAndCure, @Nullable Throwable cause) {
    super(causeAndCure, cause);
  }
}
