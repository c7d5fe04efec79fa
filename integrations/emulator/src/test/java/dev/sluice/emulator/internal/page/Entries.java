package dev.sluice.emulator.internal.page;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;

/** Entries at a number of milliseconds since the epoch. */
final class Entries {
  private Entries() {}

  static LogEntry.Builder text(long millis, String text) {
    return at(millis).setLogName("projects/p/logs/app").setTextPayload(text);
  }

  static LogEntry.Builder request(long millis, String trace, int status) {
    return at(millis)
        .setLogName("projects/p/logs/requests")
        .setTrace(trace)
        .setHttpRequest(
            HttpRequest.newBuilder()
                .setRequestUrl("/" + trace)
                .setStatus(status)
                .setLatency(Duration.newBuilder().setNanos(48_500_000)));
  }

  private static LogEntry.Builder at(long millis) {
    return LogEntry.newBuilder()
        .setSeverity(LogSeverity.INFO)
        .setTimestamp(
            Timestamp.newBuilder()
                .setSeconds(millis / 1000)
                .setNanos((int) (millis % 1000) * 1_000_000));
  }
}
