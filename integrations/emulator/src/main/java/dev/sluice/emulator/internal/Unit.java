package dev.sluice.emulator.internal;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import io.grpc.Status;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an entry says of the request, gRPC call, message or job whose own entry it is.
 *
 * @param method the HTTP method, {@code gRPC} or {@code work}
 * @param target the URL, the gRPC method or the name of the work
 * @param status the HTTP status, the name of the gRPC code, or the outcome of the work
 * @param millis how long it took, if the entry tells
 * @param keys the payload fields that the other components repeat
 */
public record Unit(
    String method,
    String target,
    String status,
    Result result,
    @Nullable Double millis,
    Set<String> keys) {

  /** How it ended. The page's query for failures matches the same entries as {@code FAILED}. */
  public enum Result {
    SUCCEEDED,
    /** It was the caller's fault, or the caller gave up. */
    REJECTED,
    FAILED,
    IN_PROGRESS,
    UNKNOWN
  }

  /** The gRPC codes that Google maps to a status of 500 or more. */
  private static final Set<Integer> SERVER_FAULTS = Set.of(2, 4, 12, 13, 14, 15);

  /** Returns null for an ordinary entry. */
  public static @Nullable Unit of(LogEntry entry) {
    if (entry.hasHttpRequest()) {
      return request(entry, entry.getHttpRequest());
    }
    boolean isWork =
        Payloads.text(entry, "topic").equals("work")
            && !Payloads.text(entry, "work").isEmpty()
            && Payloads.value(entry, "durationMs").hasNumberValue();
    return isWork ? work(entry) : null;
  }

  /** Returns when the unit ended in epoch milliseconds, or the time of an ordinary entry. */
  public static double endOf(LogEntry entry) {
    Unit unit = of(entry);
    return startOf(entry) + (unit == null ? 0 : unit.millisOrZero());
  }

  /** A unit's own entry is stamped with its start. */
  public static double startOf(LogEntry entry) {
    return entry.getTimestamp().getSeconds() * 1e3 + entry.getTimestamp().getNanos() / 1e6;
  }

  public double millisOrZero() {
    return millis == null ? 0 : millis;
  }

  public boolean isWork() {
    return keys.contains("work");
  }

  private static Unit request(LogEntry entry, HttpRequest http) {
    Double millis =
        http.hasLatency()
            ? sane(http.getLatency().getSeconds() * 1e3 + http.getLatency().getNanos() / 1e6)
            : null;
    Value grpcStatus = Payloads.value(entry, "grpcStatus");
    int code = (int) grpcStatus.getNumberValue();
    Result result = resultOf(entry, http.getStatus(), code);
    if (!grpcStatus.hasNumberValue()) {
      String status = String.valueOf(http.getStatus());
      return new Unit(
          http.getRequestMethod(), http.getRequestUrl(), status, result, millis, Set.of());
    }
    // Behind an HTTP server, the route may be a pattern that stands for many methods.
    String path = http.getRequestUrl().replaceFirst("^(\\w+://[^/]*)?/", "");
    String name = Status.fromCodeValue(code).getCode().name();
    return new Unit("gRPC", path, name, result, millis, Set.of("route", "grpcStatus"));
  }

  private static Result resultOf(LogEntry entry, int status, int grpcCode) {
    boolean aborted = Payloads.value(entry, "aborted").getBoolValue();
    boolean broken = aborted && entry.getJsonPayload().containsFields("error");
    if (status >= 500 || SERVER_FAULTS.contains(grpcCode) || broken) {
      return Result.FAILED;
    } else if (isInProgress(entry)) {
      return Result.IN_PROGRESS;
    } else if (status >= 400 || grpcCode != 0 || aborted) {
      return Result.REJECTED;
    }
    return status == 0 ? Result.UNKNOWN : Result.SUCCEEDED;
  }

  static boolean isInProgress(LogEntry entry) {
    return Payloads.value(entry, "inProgress").getBoolValue();
  }

  private static Unit work(LogEntry entry) {
    String outcome = Payloads.text(entry, "outcome");
    Result result =
        switch (outcome) {
          case "completed" -> Result.SUCCEEDED;
          case "cancelled" -> Result.REJECTED;
          case "error" -> Result.FAILED;
          default -> Result.UNKNOWN;
        };
    return new Unit(
        "work",
        Payloads.text(entry, "work"),
        outcome,
        result,
        sane(Payloads.value(entry, "durationMs").getNumberValue()),
        Set.of("work", "durationMs", "outcome"));
  }

  /** Anyone can write these fields, and sums of times must stay finite. */
  private static double sane(double millis) {
    return millis > 0 ? Math.min(millis, 1e15) : 0;
  }
}
