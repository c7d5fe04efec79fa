package dev.sluice.page;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** Entries at a number of milliseconds after a whole minute, about an hour ago. */
final class Entries {
  private static final Instant START =
      Instant.now().minusSeconds(3600).truncatedTo(ChronoUnit.MINUTES);

  private static final String STACK =
      """
      java.lang.IllegalStateException: card declined
      \tat com.example.Payments.charge(Payments.java:51)
      \tat reactor.core.publisher.MonoFlatMap.onNext(MonoFlatMap.java:132)
      \tat java.base/java.lang.Thread.run(Thread.java:840)
      Caused by: java.io.IOException: no funds
      \tat java.base/java.io.Reader.read(Reader.java:1)
      \t... 3 more
      """;

  private Entries() {}

  /** A request that succeeds, and ten seconds later one that fails, with two entries each. */
  static List<LogEntry.Builder> twoCheckouts() {
    LogEntry.Builder failure = message(10_040, "checkout failed").setSeverity(LogSeverity.ERROR);
    return List.of(
        with(message(12, "found"), "item", "kettle").setTrace("a"),
        message(30, "charged").setTrace("a"),
        request(0, "/orders/7", 200).setTrace("a"),
        with(message(10_005, "found"), "item", "piano").setTrace("b"),
        with(failure, "stack_trace", STACK).setTrace("b"),
        request(10_000, "/orders/8", 500).setTrace("b"));
  }

  static LogEntry.Builder message(long millis, String message) {
    return with(at(millis), "message", message);
  }

  static LogEntry.Builder request(long millis, String path, int status) {
    return at(millis)
        .setLogName("projects/demo/logs/shop_requests")
        .setSeverity(status >= 500 ? LogSeverity.ERROR : LogSeverity.INFO)
        .setHttpRequest(
            HttpRequest.newBuilder()
                .setRequestMethod("POST")
                .setRequestUrl("http://localhost" + path)
                .setStatus(status)
                .setLatency(Duration.newBuilder().setNanos(48_000_000)));
  }

  static LogEntry.Builder with(LogEntry.Builder entry, String key, String value) {
    entry.getJsonPayloadBuilder().putFields(key, Value.newBuilder().setStringValue(value).build());
    return entry;
  }

  private static LogEntry.Builder at(long millis) {
    Instant time = START.plusMillis(millis);
    return LogEntry.newBuilder()
        .setSeverity(LogSeverity.INFO)
        .setTimestamp(
            Timestamp.newBuilder().setSeconds(time.getEpochSecond()).setNanos(time.getNano()));
  }
}
