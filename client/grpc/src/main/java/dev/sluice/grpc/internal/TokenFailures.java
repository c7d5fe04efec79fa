package dev.sluice.grpc.internal;

import com.google.api.client.http.HttpResponseException;
import dev.sluice.grpc.internal.setup.MetadataCredentials;
import io.grpc.Status;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells a token service that refuses, and will refuse again, from one that is out of order.
 * google-auth-library's {@code Retryable} will not do: for federation it is always false.
 */
public final class TokenFailures {
  /** The library has a status or an OAuth error only in its message, in some versions and kinds. */
  private static final Pattern ERROR_CODE =
      Pattern.compile("Error code (?:http_error_)?(?:(\\d{3})\\b|(\\w+))");

  /** The errors of RFC 6749 and RFC 8693 that blame the request. */
  private static final Pattern OAUTH_REFUSAL =
      Pattern.compile("invalid_\\w+|unauthorized_client|unsupported_\\w+|access_denied");

  private static final String NO_TOKEN = "No access token could be had";
  private static final int MOST_CAUSES = 10;

  private TokenFailures() {}

  /** Returns UNAVAILABLE for what is worth a retry, and else UNAUTHENTICATED. Both have a cause. */
  public static Status statusOf(@Nullable Throwable failure) {
    Throwable cause =
        failure != null ? unwrap(failure) : new IllegalStateException("No reason was given");
    List<Throwable> causes =
        Stream.iterate(cause, Objects::nonNull, Throwable::getCause).limit(MOST_CAUSES).toList();
    if (!isRefusal(causes)) {
      return Status.UNAVAILABLE.withDescription(NO_TOKEN).withCause(cause);
    }
    HttpResponseException answer = impersonationAnswer(cause);
    return Status.UNAUTHENTICATED
        .withDescription(
            answer == null
                ? NO_TOKEN
                : "%s, since IAM answered %d to impersonating the service account. That needs roles/iam.workloadIdentityUser or roles/iam.serviceAccountTokenCreator on it, and the API iamcredentials.googleapis.com"
                    .formatted(NO_TOKEN, answer.getStatusCode()))
        .withCause(cause);
  }

  /** With impersonation, the library hides why the first of the two tokens could not be had. */
  public static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null && "Unable to refresh sourceCredentials".equals(failure.getMessage())
        ? cause
        : failure;
  }

  /** Returns IAM's answer if the first token was had, and the impersonated account's was not. */
  public static @Nullable HttpResponseException impersonationAnswer(Throwable failure) {
    return "Error requesting access token".equals(failure.getMessage())
            && failure.getCause() instanceof HttpResponseException answer
        ? answer
        : null;
  }

  /** Whether it is the metadata server that has no token, for our credentials or the library's. */
  public static boolean isFromMetadataServer(@Nullable Throwable cause) {
    return cause instanceof MetadataCredentials.Refusal
        || (cause != null
            && String.valueOf(cause.getMessage()).contains("from Compute Engine metadata"));
  }

  private static boolean isRefusal(List<Throwable> causes) {
    for (Throwable cause : causes) {
      if (cause instanceof HttpResponseException answer) {
        return isRefusal(answer.getStatusCode());
      }
    }
    for (Throwable cause : causes) {
      Matcher code = ERROR_CODE.matcher(String.valueOf(cause.getMessage()));
      if (code.find()) {
        return code.group(1) != null
            ? isRefusal(Integer.parseInt(code.group(1)))
            : OAUTH_REFUSAL.matcher(code.group(2)).matches();
      }
    }
    // The rest is retried: older versions of the library trip over most error bodies that are not
    // OAuth's.
    Throwable first = causes.get(0);
    return first instanceof MetadataCredentials.Refusal
        || first instanceof IllegalStateException
        || first instanceof UnsupportedOperationException
        || first instanceof LinkageError;
  }

  private static boolean isRefusal(int status) {
    return status < 500 && status != 408 && status != 429;
  }
}
