package dev.sluice.emulator;

import static java.util.Objects.requireNonNull;

import com.google.rpc.ErrorInfo;
import dev.sluice.emulator.internal.Calls;
import io.grpc.Status;
import java.time.Duration;

/** How the emulator treats one call. What is said here of storing applies only to writes. */
public sealed interface Reply {
  /** Checks, stores and answers at once. */
  static Reply normally() {
    return new Delay(Duration.ZERO);
  }

  /** Checks and stores at once, and answers after the delay. */
  static Reply after(Duration delay) {
    return new Delay(requireNonNull(delay, "delay"));
  }

  /**
   * Neither stores nor answers until {@link LoggingEmulator#reply}, or for a read {@link
   * LoggingEmulator#replyToReads}, says otherwise.
   */
  static Reply hang() {
    return new Hang();
  }

  /** Stores nothing, and answers with this status. */
  static Reply fail(Status status) {
    if (status.isOk()) {
      throw new IllegalArgumentException("status must not be OK");
    }
    return new Fail(status);
  }

  /** Like {@link #fail(Status)}, with details such as the reason {@code SERVICE_DISABLED}. */
  static Reply fail(Status status, ErrorInfo details) {
    return fail(Calls.withDetails(status, requireNonNull(details, "details")));
  }

  /** Stores the entries, but answers UNAVAILABLE, as if the connection had broken just then. */
  static Reply loseAcknowledgement() {
    return new LoseAcknowledgement();
  }

  record Delay(Duration delay) implements Reply {}

  record Hang() implements Reply {}

  record Fail(Status status) implements Reply {}

  record LoseAcknowledgement() implements Reply {}
}
