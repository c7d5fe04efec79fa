package dev.sluice.cli.doctor;

import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.rpc.ErrorInfo;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Why Google refused a call, which its status code alone does not tell.
 *
 * @param name as in {@code error_reason.proto}, or empty
 * @param consumer the project that the reason is about, if it names one
 */
record Reason(String name, @Nullable String consumer) {
  static final String SERVICE_DISABLED = "SERVICE_DISABLED";
  static final String SCOPE_INSUFFICIENT = "ACCESS_TOKEN_SCOPE_INSUFFICIENT";
  static final String USER_PROJECT_DENIED = "USER_PROJECT_DENIED";
  static final String CONSUMER_INVALID = "CONSUMER_INVALID";

  private static final Map<String, String> BY_WORDS =
      Map.of(
          "has not been used in project", SERVICE_DISABLED,
          "insufficient authentication scopes", SCOPE_INSUFFICIENT,
          "serviceusage.services.use", USER_PROJECT_DENIED);

  /** Takes the call's {@code ErrorInfo}, and without one goes by the words of its message. */
  static Reason of(StatusRuntimeException refusal) {
    try {
      for (Any detail :
          StatusProto.fromStatusAndTrailers(refusal.getStatus(), refusal.getTrailers())
              .getDetailsList()) {
        if (detail.is(ErrorInfo.class)) {
          ErrorInfo info = detail.unpack(ErrorInfo.class);
          String consumer = info.getMetadataOrDefault("consumer", "");
          // It goes into a command.
          boolean plain = consumer.matches("projects/[\\w:.-]+");
          return new Reason(info.getReason(), plain ? consumer.replace("projects/", "") : null);
        }
      }
    } catch (InvalidProtocolBufferException | IllegalArgumentException | LinkageError unreadable) {
      // The details are garbled, or their classes do not load on the application's protobuf.
    }
    String words = String.valueOf(refusal.getStatus().getDescription()).toLowerCase(Locale.ROOT);
    return new Reason(
        BY_WORDS.entrySet().stream()
            .filter(known -> words.contains(known.getKey()))
            .map(Map.Entry::getValue)
            .findFirst()
            .orElse(""),
        null);
  }
}
