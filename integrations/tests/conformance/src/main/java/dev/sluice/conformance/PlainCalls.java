package dev.sluice.conformance;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.auth.Credentials;
import com.google.logging.v2.ListLogEntriesRequest;
import com.google.logging.v2.ListLogEntriesResponse;
import com.google.logging.v2.TailLogEntriesRequest;
import com.google.logging.v2.TailLogEntriesResponse;
import com.google.logging.v2.WriteLogEntriesRequest;
import com.google.logging.v2.WriteLogEntriesResponse;
import com.google.protobuf.Message;
import dev.sluice.grpc.internal.Authorizer;
import dev.sluice.grpc.internal.ChannelFactory;
import dev.sluice.grpc.internal.setup.Discovery;
import dev.sluice.grpc.internal.setup.Found;
import dev.sluice.grpc.internal.setup.Scope;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.config.Environment;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.MethodDescriptor.MethodType;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.StreamObserver;
import org.jspecify.annotations.Nullable;

/**
 * Calls with the official classes and no retries, for what Sluice itself would never send. It finds
 * credentials and the endpoint as a client does. A refusal is a {@code StatusRuntimeException}.
 */
final class PlainCalls implements AutoCloseable {
  private static final String NAME = "conformance";

  private final Endpoint endpoint;
  private final @Nullable Authorizer authorizer;
  private final ChannelFactory channels;
  private final ManagedChannel channel;

  PlainCalls(Target target, Scope scope) {
    Discovery discovery =
        new Discovery(target.settings(), new Environment(target.variables()), scope, () -> {});
    try {
      discovery.search(() -> false);
      Found<Credentials> found = discovery.credentials();
      endpoint = discovery.endpointFor(found == null ? null : found.value());
      authorizer =
          found == null ? null : new Authorizer(found.value(), discovery.quotaProject(), NAME);
      channels =
          new ChannelFactory(endpoint, discovery.usesTls(), target.trustedCertificates(), NAME);
      channel = channels.open();
    } finally {
      discovery.close();
    }
  }

  Endpoint endpoint() {
    return endpoint;
  }

  void write(WriteLogEntriesRequest request) {
    ClientCalls.blockingUnaryCall(
        unary("WriteLogEntries", request, WriteLogEntriesResponse.getDefaultInstance()), request);
  }

  ListLogEntriesResponse list(ListLogEntriesRequest request) {
    return ClientCalls.blockingUnaryCall(
        unary("ListLogEntries", request, ListLogEntriesResponse.getDefaultInstance()), request);
  }

  /** Opens a stream, and returns what cancels it. */
  Runnable tail(TailLogEntriesRequest request, StreamObserver<TailLogEntriesResponse> responses) {
    ClientCall<TailLogEntriesRequest, TailLogEntriesResponse> call =
        call(
            "TailLogEntries",
            MethodType.BIDI_STREAMING,
            request,
            TailLogEntriesResponse.getDefaultInstance(),
            CallOptions.DEFAULT);
    ClientCalls.asyncBidiStreamingCall(call, responses).onNext(request);
    return () -> call.cancel("The experiment is over", null);
  }

  @Override
  public void close() {
    channels.close();
    if (authorizer != null) {
      authorizer.close();
    }
  }

  private <Q extends Message, R extends Message> ClientCall<Q, R> unary(String name, Q q, R r) {
    CallOptions limited =
        CallOptions.DEFAULT.withDeadlineAfter(Target.CALL_TIMEOUT.toSeconds(), SECONDS);
    return call(name, MethodType.UNARY, q, r, limited);
  }

  private <Q extends Message, R extends Message> ClientCall<Q, R> call(
      String name, MethodType type, Q request, R response, CallOptions options) {
    return channel.newCall(
        MethodDescriptor.<Q, R>newBuilder()
            .setFullMethodName("google.logging.v2.LoggingServiceV2/" + name)
            .setType(type)
            .setRequestMarshaller(ProtoUtils.marshaller(request))
            .setResponseMarshaller(ProtoUtils.marshaller(response))
            .build(),
        options.withCallCredentials(authorizer));
  }
}
