package dev.sluice.grpc.internal.read;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.auth.Credentials;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.protobuf.Message;
import dev.sluice.grpc.internal.Authorizer;
import dev.sluice.grpc.internal.ChannelFactory;
import dev.sluice.grpc.internal.setup.ApiSettings;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Found;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Nanos;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A reader's channel and credentials, and single calls with them. Thread-safe once built. */
final class Session {
  static final String NAME = "reader";

  private static final MethodDescriptor<ListLogEntriesRequest, ListLogEntriesResponse> LIST =
      method(
          "ListLogEntries",
          MethodType.UNARY,
          ListLogEntriesRequest.getDefaultInstance(),
          ListLogEntriesResponse.getDefaultInstance());
  private static final MethodDescriptor<TailLogEntriesRequest, TailLogEntriesResponse> TAIL =
      method(
          "TailLogEntries",
          MethodType.BIDI_STREAMING,
          TailLogEntriesRequest.getDefaultInstance(),
          TailLogEntriesResponse.getDefaultInstance());

  /** Without pings, a quiet tail cannot be told from a connection that a NAT has forgotten. */
  private static final long PING_SECONDS = 60;

  private final Endpoint endpoint;
  private final ChannelFactory channels;
  private final ManagedChannel channel;
  private final @Nullable Authorizer authorizer;
  private final CallOptions options;
  private final long timeoutNanos;

  /** May block. It must follow a search. */
  Session(ApiSettings.Link link, Duration callTimeout, Discovery discovery) {
    Found<Credentials> found = discovery.credentials();
    Credentials credentials = found == null ? null : found.value();
    this.endpoint = discovery.endpointFor(credentials);
    this.authorizer =
        credentials == null ? null : new Authorizer(credentials, discovery.quotaProject(), NAME);
    // Parsing and subscribers stay off gRPC's event loops, which carry the writer's calls too.
    this.options =
        CallOptions.DEFAULT
            .withCallCredentials(authorizer)
            .withExecutor(task -> Schedulers.parallel().schedule(task));
    this.timeoutNanos = Nanos.of(callTimeout);
    this.channels =
        new ChannelFactory(endpoint, discovery.usesTls(), link.trustedCertificates(), NAME);
    this.channel =
        channels.open(
            builder -> {
              builder.maxInboundMessageSize(Integer.MAX_VALUE);
              builder.idleTimeout(Nanos.of(link.idleLimit()), NANOSECONDS);
              if (discovery.usesTls()) {
                builder.keepAliveTime(PING_SECONDS, SECONDS);
              }
            });
  }

  Endpoint endpoint() {
    return endpoint;
  }

  /** Makes one attempt for each subscription. */
  Mono<ListLogEntriesResponse> list(ListLogEntriesRequest request) {
    return Mono.using(
        () -> start(LIST, options.withDeadlineAfter(timeoutNanos, NANOSECONDS), request),
        call ->
            call.next()
                .switchIfEmpty(
                    Mono.error(Status.INTERNAL.withDescription("No page came")::asRuntimeException))
                .delayUntil(page -> call.next()),
        Call::cancel);
  }

  /** Opens a stream, which the caller must cancel. */
  Call<TailLogEntriesResponse> tail(TailLogEntriesRequest request) {
    return start(TAIL, options, request);
  }

  /** Makes the next call get a new token. Returns false if calls have none. */
  boolean renewToken() {
    if (authorizer != null) {
      authorizer.distrust(authorizer.tokenNumber());
    }
    return authorizer != null;
  }

  /** Keeps gRPC's own backoff from outwaiting ours. */
  void reconnectNow() {
    channel.resetConnectBackoff();
  }

  /** Blocks briefly. */
  void close() {
    channels.close();
    if (authorizer != null) {
      authorizer.close();
    }
  }

  private <Q, R> Call<R> start(MethodDescriptor<Q, R> method, CallOptions callOptions, Q request) {
    // A subscriber inside a gRPC service must not pass on that service's deadline.
    Context subscribers = Context.ROOT.attach();
    try {
      ClientCall<Q, R> call = channel.newCall(method, callOptions);
      Call<R> responses = new Call<>(call);
      call.start(responses, new Metadata());
      call.sendMessage(request);
      if (method.getType() == MethodType.UNARY) {
        call.halfClose();
      }
      return responses;
    } finally {
      Context.ROOT.detach(subscribers);
    }
  }

  private static <Q extends Message, R extends Message> MethodDescriptor<Q, R> method(
      String name, MethodType type, Q request, R response) {
    return MethodDescriptor.newBuilder(
            ProtoUtils.marshaller(request), ProtoUtils.marshaller(response))
        .setType(type)
        .setFullMethodName("google.logging.v2.LoggingServiceV2/" + name)
        .build();
  }
}
