package dev.sluice.grpc.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
import dev.sluice.grpc.internal.wire.Defaults;
import dev.sluice.grpc.internal.wire.RequestEncoder;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Outcome;
import dev.sluice.internal.transport.TransportHost;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Makes the calls, on one channel at a time. Once it is built, only the writer uses it. */
final class Connection {
  static final MethodDescriptor<InputStream, InputStream> WRITE =
      MethodDescriptor.newBuilder(new AsIs(), new AsIs())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();
  private static final Metadata.Key<String> API_CLIENT =
      Metadata.Key.of("x-goog-api-client", Metadata.ASCII_STRING_MARSHALLER);

  private record Ending(Status status, Metadata trailers) {}

  private final Outcomes outcomes;
  private final Channels channels;
  private final @Nullable Authorizer authorizer;
  private final CallOptions options;
  private final long timeoutNanos;
  private final long idleLimitMillis;
  private final Executor writer;
  private RequestEncoder encoder;
  private ManagedChannel channel;

  /** When the latest call started, by the wall clock: that one runs on while a machine sleeps. */
  private long usedAtMillis = System.currentTimeMillis();

  /** Counts the calls that ended otherwise than by their deadline. */
  private long signsOfLife;

  Connection(ApiSettings settings, Setup.Result setup, TransportHost host) {
    this.encoder = new RequestEncoder(setup.defaults());
    this.outcomes = new Outcomes(setup.endpoint(), setup.defaults().parent());
    this.authorizer =
        setup.credentials() == null
            ? null
            : new Authorizer(setup.credentials(), setup.quotaProject(), host.client().logId());
    this.options =
        CallOptions.DEFAULT
            .withCallCredentials(authorizer)
            .withCompression(settings.link().gzip() ? "gzip" : null);
    this.timeoutNanos = NANOSECONDS.convert(settings.link().callTimeout());
    this.idleLimitMillis = settings.link().idleLimit().toMillis();
    this.writer = host.writer();
    this.channels =
        new Channels(
            setup.endpoint(),
            authorizer != null,
            settings.link().trustedCertificates(),
            host.client().logId());
    try {
      this.channel = channels.open();
    } catch (RuntimeException | LinkageError failure) {
      channels.close();
      throw failure;
    }
  }

  CompletableFuture<Outcome> write(List<Entry> batch) {
    if (System.currentTimeMillis() - usedAtMillis > idleLimitMillis) {
      replaceChannel();
    }
    long token = authorizer == null ? 0 : authorizer.tokenNumber();
    return call(batch)
        .thenCompose(
            ending -> {
              // A status that we made ourselves, for want of a token, has a cause.
              if (authorizer != null
                  && ending.status().getCode() == Status.Code.UNAUTHENTICATED
                  && ending.status().getCause() == null) {
                authorizer.distrust(token);
                return call(batch);
              }
              return CompletableFuture.completedFuture(ending);
            })
        .thenApply(ending -> outcomes.of(ending.status(), ending.trailers(), batch.size()));
  }

  void fileUnder(Defaults defaults) {
    encoder = encoder.with(defaults);
  }

  /** Calls in flight go on, until they end by themselves. */
  void replaceChannel() {
    ManagedChannel old = channel;
    channel = channels.open();
    old.shutdown();
  }

  void close() {
    channels.close();
    if (authorizer != null) {
      authorizer.close();
    }
  }

  /** The result completes on the writer. */
  private CompletableFuture<Ending> call(List<Entry> batch) {
    InputStream request = encoder.encode(batch);
    CompletableFuture<Ending> ending = new CompletableFuture<>();
    ManagedChannel used = channel;
    long signsBefore = signsOfLife;
    usedAtMillis = System.currentTimeMillis();
    ClientCall<InputStream, InputStream> call =
        used.newCall(WRITE, options.withDeadlineAfter(timeoutNanos, NANOSECONDS));
    Metadata headers = new Metadata();
    headers.put(API_CLIENT, "gl-java/" + Runtime.version().feature() + " sluice");
    call.start(
        new ClientCall.Listener<>() {
          @Override
          public void onClose(Status status, Metadata trailers) {
            writer.execute(
                () -> {
                  ending.complete(new Ending(status, trailers));
                  tend(used, status.getCode(), signsBefore);
                });
          }
        },
        headers);
    call.request(1);
    call.sendMessage(request);
    call.halfClose();
    return ending;
  }

  /** Keeps gRPC from outwaiting our retries, on a dead connection or in its own backoff. */
  @SuppressWarnings("ReferenceEquality")
  private void tend(ManagedChannel used, Status.Code code, long signsBefore) {
    if (used != channel) {
      return;
    }
    if (code != Status.Code.DEADLINE_EXCEEDED) {
      signsOfLife++;
    } else if (signsOfLife == signsBefore) {
      // Silent for a whole deadline. TCP would take a quarter of an hour to give up.
      channel = channels.open();
      used.shutdownNow();
    }
    if (code == Status.Code.UNAVAILABLE) {
      channel.resetConnectBackoff();
    }
  }

  private static final class AsIs implements MethodDescriptor.Marshaller<InputStream> {
    @Override
    public InputStream stream(InputStream request) {
      return request;
    }

    /** The response has no fields. */
    @Override
    public InputStream parse(InputStream response) {
      return InputStream.nullInputStream();
    }
  }
}
