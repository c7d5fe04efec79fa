package dev.sluice.emulator.internal;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.protobuf.Any;
import com.google.rpc.ErrorInfo;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.Marshaller;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.ServerCall;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.Map;
import java.util.stream.Collectors;

/** What writes and reads have in common as gRPC calls. */
public final class Calls {
  public static final String SERVICE = "google.logging.v2.LoggingServiceV2";

  /** A status has no place for details but its cause, which gRPC does not send. */
  private static final class Details extends RuntimeException {
    private final ErrorInfo info;

    Details(ErrorInfo info) {
      super(info.getReason(), null, false, false);
      this.info = info;
    }
  }

  private Calls() {}

  /** Returns a status that {@link #close} sends with these details. */
  public static Status withDetails(Status status, ErrorInfo info) {
    return status.withCause(new Details(info));
  }

  static void close(ServerCall<?, ?> call, Status status) {
    Metadata trailers =
        status.getCause() instanceof Details details
            ? StatusProto.toStatusRuntimeException(
                    toProto(status).addDetails(Any.pack(details.info)).build())
                .getTrailers()
            : null;
    call.close(status, requireNonNullElse(trailers, new Metadata()));
  }

  static StatusRuntimeException invalid(String description) {
    return Status.INVALID_ARGUMENT.withDescription(description).asRuntimeException();
  }

  /** Quotes a little of a client's text, since a long status would not fit in the trailers. */
  static String quote(String text) {
    return "\"" + Ascii.truncate(text, 200, "...") + "\"";
  }

  static com.google.rpc.Status.Builder toProto(Status status) {
    return com.google.rpc.Status.newBuilder()
        .setCode(status.getCode().value())
        .setMessage(requireNonNullElse(status.getDescription(), ""));
  }

  static <Q, R> MethodDescriptor<Q, R> method(
      String name, MethodType type, Marshaller<Q> request, Marshaller<R> response) {
    return MethodDescriptor.newBuilder(request, response)
        .setType(type)
        .setFullMethodName(SERVICE + "/" + name)
        .build();
  }

  static Map<String, String> textOf(Metadata headers) {
    return headers.keys().stream()
        .filter(name -> !name.endsWith(Metadata.BINARY_HEADER_SUFFIX) && !name.startsWith(":"))
        .collect(
            Collectors.toUnmodifiableMap(
                name -> name,
                name ->
                    String.valueOf(
                        headers.get(Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER)))));
  }
}
