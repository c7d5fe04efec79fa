package dev.sluice.internal.work.http;

import java.util.List;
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

  /** What {@code google.rpc.Code} maps each to. */
  private static final List<Integer> HTTP_STATUSES =
      List.of(200, 499, 500, 400, 504, 404, 409, 403, 429, 400, 409, 400, 501, 500, 503, 500, 401);

  static @Nullable GrpcStatus parse(String header) {
    return header.strip().matches("\\d{1,9}")
        ? new GrpcStatus(Integer.parseInt(header.strip()))
        : null;
  }

  public int asHttp() {
    return HTTP_STATUSES.get(known());
  }

  public String name() {
    return NAMES.get(known());
  }

  private int known() {
    return code < NAMES.size() ? code : NAMES.indexOf("UNKNOWN");
  }
}
