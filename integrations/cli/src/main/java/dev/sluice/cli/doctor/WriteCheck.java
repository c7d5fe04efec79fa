package dev.sluice.cli.doctor;

import dev.sluice.DeliveryException;
import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.grpc.CloudLogging;
import io.grpc.StatusRuntimeException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.util.Map;

/** Delivers the entry with a real client. */
final class WriteCheck {
  /** Long enough to get past a hiccup. */
  private static final Duration RETRY_TIME = Duration.ofSeconds(2);

  private WriteCheck() {}

  static void run(
      TestEntry entry, CloudLogging.Builder api, Map<String, String> variables, Refusals refusals) {
    try (LogClient client =
        quietBuilder()
            .environment(variables)
            .destination(api.callTimeout(Deadline.PATIENCE).build())
            .logName(entry.logId())
            .level(Severity.INFO)
            .maxRetryTime(RETRY_TIME)
            .shutdownTimeout(Duration.ZERO)
            .flushOnExit(false)
            .build()) {
      client
          .logger("doctor")
          .atInfo()
          .insertId(entry.insertId())
          .timestamp(entry.timestamp())
          .deliver("This entry tests the set-up.")
          .block();
    } catch (DeliveryException failure) {
      throw failure.getCause() instanceof StatusRuntimeException refusal
          ? refusals.ofWrite(refusal)
          : new Failure(String.valueOf(failure.getMessage()));
    }
  }

  /**
   * A client reports to the standard error that its builder saw. Here it would repeat the failure,
   * without the masking of secrets.
   */
  private static LogClient.Builder quietBuilder() {
    PrintStream standardError = System.err;
    System.setErr(new PrintStream(OutputStream.nullOutputStream()));
    try {
      return LogClient.builder(TestEntry.CLIENT);
    } finally {
      System.setErr(standardError);
    }
  }
}
