package dev.sluice.grpc.internal.read;

import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import org.jspecify.annotations.Nullable;

/** A failure that is not retried: the status as it came, and a message with endpoint and cure. */
final class ReadFailure extends StatusRuntimeException {
  private static final long serialVersionUID = 1;

  private final String message;

  ReadFailure(String message, Status status, @Nullable Metadata trailers) {
    super(status, trailers);
    this.message = message;
  }

  @Override
  public String getMessage() {
    return message;
  }
}
