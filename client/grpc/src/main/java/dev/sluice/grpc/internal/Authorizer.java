package dev.sluice.grpc.internal;

import com.google.auth.Credentials;
import com.google.auth.Retryable;
import dev.sluice.internal.transport.Worker;
import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.auth.MoreCallCredentials;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * Puts the token on each call from a thread of its own. gRPC would ask the credentials on the
 * writer or on its event loop, and some sign or fetch right there.
 */
final class Authorizer extends CallCredentials {
  private static final Metadata.Key<String> QUOTA_PROJECT =
      Metadata.Key.of("x-goog-user-project", Metadata.ASCII_STRING_MARSHALLER);

  private final CallCredentials credentials;
  private final @Nullable String quotaProjectId;
  private final Worker worker;

  Authorizer(Credentials credentials, @Nullable String quotaProjectId, String name) {
    this.credentials = MoreCallCredentials.from(credentials);
    this.quotaProjectId = quotaProjectId;
    this.worker = new Worker("sluice-auth-" + name, 1);
  }

  /** A call whose task is skipped, behind stuck credentials, ends by its deadline. */
  @Override
  public void applyRequestMetadata(RequestInfo request, Executor ignored, MetadataApplier call) {
    worker.executeOrSkip(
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
