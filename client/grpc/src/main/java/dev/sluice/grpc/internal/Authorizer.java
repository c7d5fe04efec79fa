package dev.sluice.grpc.internal;

import com.google.auth.Credentials;
import com.google.auth.oauth2.AccessToken;
import com.google.auth.oauth2.OAuth2Credentials;
import dev.sluice.grpc.internal.setup.MetadataCredentials;
import dev.sluice.internal.tracing.OpenTelemetryAgent;
import dev.sluice.internal.transport.Worker;
import io.grpc.CallCredentials;
import io.grpc.Metadata;
import io.grpc.Status;
import io.grpc.auth.MoreCallCredentials;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Puts the token on each call from a thread of its own. gRPC would ask the credentials on the
 * writer or on its event loop, and some sign or fetch right there.
 */
public final class Authorizer extends CallCredentials {
  private static final Metadata.Key<String> QUOTA_PROJECT =
      Metadata.Key.of("x-goog-user-project", Metadata.ASCII_STRING_MARSHALLER);

  /** Well before the auth library starts to refresh. */
  private static final Duration FRESH = Duration.ofMinutes(10);

  /**
   * Null unless they are the library's own kind or ours, which answer from their cache while it is
   * fresh.
   */
  private final @Nullable OAuth2Credentials caching;

  private final Credentials source;
  private final CallCredentials credentials;
  private final @Nullable String quotaProjectId;
  private final Worker worker;

  /** Counts the refreshes that refusals have caused. Only the worker raises it. */
  private volatile long tokenNumber;

  /** The highest token number that the service has refused. */
  private final AtomicLong distrusted = new AtomicLong(-1);

  public Authorizer(Credentials credentials, @Nullable String quotaProjectId, String name) {
    this.source = credentials;
    this.caching =
        credentials instanceof OAuth2Credentials oauth
                && (oauth instanceof MetadataCredentials
                    || oauth
                        .getClass()
                        .getPackageName()
                        .equals(OAuth2Credentials.class.getPackageName()))
            ? oauth
            : null;
    this.credentials = MoreCallCredentials.from(credentials);
    this.quotaProjectId = quotaProjectId;
    this.worker = new Worker("sluice-auth-" + name, 1);
  }

  /** A call whose task is skipped, behind stuck credentials, ends by its deadline. */
  @Override
  public void applyRequestMetadata(RequestInfo request, Executor ignored, MetadataApplier call) {
    boolean ready = distrusted.get() < tokenNumber && hasFreshToken();
    Executor thread = ready ? Runnable::run : this::inBackground;
    thread.execute(
        () -> {
          try {
            if (!ready) {
              refreshIfDistrusted();
            }

            // Not queued: a refresh that a close discarded would hang all who share the
            // credentials.
            credentials.applyRequestMetadata(request, Runnable::run, withQuotaProject(call));
          } catch (Throwable failure) {
            call.fail(TokenFailures.statusOf(failure));
          }
        });
  }

  public long tokenNumber() {
    return tokenNumber;
  }

  /** Makes the next call get a new token, unless there has been one since this number. */
  public void distrust(long number) {
    distrusted.accumulateAndGet(number, Math::max);
  }

  public void close() {
    worker.finish(Duration.ZERO);
  }

  private void inBackground(Runnable task) {
    worker.executeOrSkip(
        () ->
            OpenTelemetryAgent.untraced(
                () -> {
                  task.run();
                  return task;
                }));
  }

  @SuppressWarnings("NonAtomicVolatileUpdate")
  private void refreshIfDistrusted() throws IOException {
    if (distrusted.get() >= tokenNumber) {
      try {
        source.refresh();
      } catch (IOException | RuntimeException failure) {
        // Some credentials sign their own tokens or have a fixed one, so after a refusal the call
        // goes on.
        if (TokenFailures.statusOf(failure).getCode() == Status.Code.UNAVAILABLE) {
          throw failure;
        }
      } finally {
        tokenNumber++;
      }
    }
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
        call.fail(TokenFailures.statusOf(status.getCause()));
      }
    };
  }
}
