package dev.sluice.grpcjava.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import dev.sluice.internal.work.Propagation;
import io.grpc.Attributes;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ClientStreamTracer;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;

/** Sends the caller's context along with a call, and brings it back for the answers. */
public final class PropagatingInterceptor implements ClientInterceptor {
  @Override
  public <Q, A> ClientCall<Q, A> interceptCall(
      MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
    LogContext context = CurrentContext.get();
    CallOptions writing = options.withStreamTracerFactory(new HeaderWriter(context));
    return new SimpleForwardingClientCall<>(next.newCall(method, writing)) {
      @Override
      public void start(Listener<A> listener, Metadata headers) {
        super.start(new ScopedListener<>(listener, context), headers);
      }
    };
  }

  /** It runs after all interceptors, so in any order of those, no header is sent twice. */
  private static final class HeaderWriter extends ClientStreamTracer.Factory {
    private final LogContext context;

    HeaderWriter(LogContext context) {
      this.context = context;
    }

    @Override
    public ClientStreamTracer newClientStreamTracer(
        ClientStreamTracer.StreamInfo stream, Metadata early) {
      return new ClientStreamTracer() {
        @Override
        public void streamCreated(Attributes transport, Metadata headers) {
          Propagation.write(
              context,
              name -> headers.containsKey(GrpcIncoming.keyOf(name)),
              (name, value) -> headers.put(GrpcIncoming.keyOf(name), value));
        }
      };
    }
  }

  private static final class ScopedListener<A> extends SimpleForwardingClientCallListener<A> {
    private final LogContext context;

    ScopedListener(ClientCall.Listener<A> listener, LogContext context) {
      super(listener);
      this.context = context;
    }

    @Override
    public void onHeaders(Metadata headers) {
      inContext(() -> super.onHeaders(headers));
    }

    @Override
    public void onMessage(A message) {
      inContext(() -> super.onMessage(message));
    }

    @Override
    public void onClose(Status status, Metadata trailers) {
      inContext(() -> super.onClose(status, trailers));
    }

    @Override
    public void onReady() {
      inContext(super::onReady);
    }

    /** It is only passed along, and so expires: a stream may outlive the request that opened it. */
    private void inContext(Runnable callback) {
      LogContext outer = ThreadContext.peek();
      ThreadContext.set(context);
      try {
        callback.run();
      } finally {
        ThreadContext.set(outer);
      }
    }
  }
}
