package dev.sluice.grpc.internal;

import com.google.auth.Credentials;
import com.google.auth.Retryable;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.OAuth2Credentials;
import dev.sluice.internal.transport.Worker;
import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.auth.MoreCallCredentials;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Puts the token on each call from a thread of its own. gRPC would ask the credentials on the
 * writer or on its event loop, and some sign or fetch right there.
 */
final class Authorizer extends CallCredentials {
  private static final Metadata.Key<String> QUOTA_PROJECT =
      Metadata.Key.of("x-goog-user-project", Metadata.ASCII_STRING_MARSHALLER);

  /** Well before the auth library starts to refresh. */
  private static final Duration FRESH = Duration.ofMinutes(10);

  /**
   * Null unless they are the library's own kind, which answer from their cache while it is fresh.
   */
  private final @Nullable OAuth2Credentials caching;

  private final CallCredentials credentials;
  private final @Nullable String quotaProjectId;
  private final Worker worker;

  Authorizer(Credentials credentials, @Nullable String quotaProjectId, String name) {
    this.caching =
        credentials instanceof OAuth2Credentials oauth
                && oauth
                    .getClass()
                    .getPackageName()
                    .equals(OAuth2Credentials.class.getPackageName())
            ? oauth
            : null;
    this.credentials = MoreCallCredentials.from(credentials);
    this.quotaProjectId = quotaProjectId;
    this.worker = new Worker("sluice-auth-" + name, 1);
  }

  /** A call whose task is skipped, behind stuck credentials, ends by its deadline. */
  @Override
  public void applyRequestMetadata(RequestInfo request, Executor ignored, MetadataApplier call) {
    Executor thread = hasFreshToken() ? Runnable::run : worker::executeOrSkip;
    thread.execute(
        () -> {
          try {
            // Not queued: a refresh that a close discarded would hang all who share the
            // credentials.
            credentials.applyRequestMetadata(request, Runnable::run, withQuotaProject(call));
          } catch (RuntimeException failure) {
            call.fail(Status.UNAUTHENTICATED.withCause(failure));
          }
        });
  }

  void close() {
    worker.finish(Duration.ZERO);
  }

  /** Then the writer goes straight on, and gRPC copies the request while it is still in cache. */
  private boolean hasFreshToken() {
    AccessToken token = caching == null ? null : caching.getAccessToken();
    return token != null
        && (token.getExpirationTime() == null
            || token.getExpirationTime().toInstant().isAfter(Instant.now().plus(FRESH)));
  }

  private MetadataApplier withQuotaProject(MetadataApplier call) {
    return new MetadataApplier() {
      @Override
      public void apply(Metadata shared) {
        Metadata headers = new Metadata();
        headers.merge(shared);
        if (quotaProjectId != null) {
          headers.discardAll(QUOTA_PROJECT);
          headers.put(QUOTA_PROJECT, quotaProjectId);
        }
        call.apply(headers);
      }

      @Override
      public void fail(Status status) {
        // A token endpoint that refuses will refuse again; one that is out of reach may come back.
        Throwable cause = status.getCause();
        boolean passing =
            cause instanceof Retryable answer ? answer.isRetryable() : cause instanceof IOException;
        call.fail(
            (passing ? Status.UNAVAILABLE : Status.UNAUTHENTICATED)
                .withDescription("No access token could be had")
                .withCause(cause));
      }
    };
  }
}
