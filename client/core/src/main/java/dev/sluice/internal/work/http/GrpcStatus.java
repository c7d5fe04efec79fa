package dev.sluice.internal.work.http;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** How a gRPC call ended. Its HTTP status is 200 whatever that was. */
public record GrpcStatus(int code) {
  public static final String HEADER = "grpc-status";

  private static final List<String> NAMES =
      List.of(
          "OK",
          "CANCELLED",
          "UNKNOWN",
          "INVALID_ARGUMENT",
          "DEADLINE_EXCEEDED",
          "NOT_FOUND",
          "ALREADY_EXISTS",
          "PERMISSION_DENIED",
          "RESOURCE_EXHAUSTED",
          "FAILED_PRECONDITION",
          "ABORTED",
          "OUT_OF_RANGE",
          "UNIMPLEMENTED",
          "INTERNAL",
          "UNAVAILABLE",
          "DATA_LOSS",
          "UNAUTHENTICATED");

  /** Those that {@code google.rpc.Code} maps to a 5xx. */
  private static final Set<Integer> OF_THE_SERVER = Set.of(2, 4, 12, 13, 14, 15);

  static @Nullable GrpcStatus parse(String header) {
    return header.strip().matches("\\d{1,9}")
        ? new GrpcStatus(Integer.parseInt(header.strip()))
        : null;
  }

  /** Returns an HTTP status of the same class. */
  public int asHttp() {
    return code == 0 ? 200 : (OF_THE_SERVER.contains(code) || code >= NAMES.size()) ? 500 : 400;
  }

  public String name() {
    return NAMES.get(code < NAMES.size() ? code : 2);
  }
}
