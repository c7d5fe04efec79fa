package dev.sluice.grpc.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Setup;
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
  private static final MethodDescriptor<InputStream, InputStream> WRITE =
      MethodDescriptor.newBuilder(new AsIs(), new AsIs())
          .setType(MethodDescriptor.MethodType.UNARY)
          .setFullMethodName("google.logging.v2.LoggingServiceV2/WriteLogEntries")
          .build();
  private static final Metadata.Key<String> API_CLIENT =
      Metadata.Key.of("x-goog-api-client", Metadata.ASCII_STRING_MARSHALLER);

  private final RequestEncoder encoder;
  private final Outcomes outcomes;
  private final Channels channels;
  private final @Nullable Authorizer authorizer;
  private final CallOptions options;
  private final long timeoutNanos;
  private final Executor writer;
  private ManagedChannel channel;

  /** Counts the calls that ended otherwise than by their deadline. */
  private long signsOfLife;

  Connection(ApiSettings settings, Setup.Result setup, TransportHost host) {
    this.encoder = new RequestEncoder(setup.defaults());
    this.outcomes = new Outcomes(setup.endpoint(), setup.defaults().parent());
    this.authorizer =
        setup.credentials() == null
            ? null
            : new Authorizer(
                setup.credentials(), settings.identity().quotaProjectId(), host.client().logId());
    this.options =
        CallOptions.DEFAULT
            .withCallCredentials(authorizer)
            .withCompression(settings.link().gzip() ? "gzip" : null);
    this.timeoutNanos = NANOSECONDS.convert(settings.link().callTimeout());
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
    InputStream request = encoder.encode(batch);
    CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    int entries = batch.size();
    ManagedChannel used = channel;
    long signsBefore = signsOfLife;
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
                  outcome.complete(outcomes.of(status, trailers, entries));
                  tend(used, status.getCode(), signsBefore);
                });
          }
        },
        headers);
    call.request(1);
    call.sendMessage(request);
    call.halfClose();
    return outcome;
  }

  void close() {
    channels.close();
    if (authorizer != null) {
      authorizer.close();
    }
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
