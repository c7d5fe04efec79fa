package dev.sluice.grpcjava.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import dev.sluice.internal.bridge.EscapedError;
import io.grpc.Context;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import org.jspecify.annotations.Nullable;

/** Puts a call's context on the thread for each of its callbacks, which change threads. */
public final class ScopingInterceptor implements ServerInterceptor {
  @Override
  public <Q, A> ServerCall.Listener<Q> interceptCall(
      ServerCall<Q, A> call, Metadata headers, ServerCallHandler<Q, A> next) {
    CallTracer tracer = CallTracer.KEY.get();
    if (tracer == null) {
      return next.startCall(call, headers);
    }
    tracer.noteStart(Context.current().getDeadline());
    LogContext context =
        tracer.log.joinSpan(tracer.log.context().storeIn(reactor.util.context.Context.empty()));
    CurrentContext.Scope scope = CurrentContext.use(context);
    try (scope) {
      return new ScopedListener<>(
          next.startCall(new WatchedCall<>(call, tracer), headers), context);
    }
  }

  private static final class WatchedCall<Q, A> extends SimpleForwardingServerCall<Q, A> {
    private final CallTracer tracer;

    WatchedCall(ServerCall<Q, A> call, CallTracer tracer) {
      super(call);
      this.tracer = tracer;
    }

    @Override
    public void close(Status status, Metadata trailers) {
      tracer.noteAnswer();
      if (tracer.ownsLog && tracer.log.awaitsDelivery()) {
        tracer.finishAndDeliver(status).subscribe(null, null, () -> super.close(status, trailers));
      } else {
        super.close(status, trailers);
      }
    }
  }

  private static final class ScopedListener<Q> extends SimpleForwardingServerCallListener<Q> {
    private final LogContext context;

    /** gRPC logs it once the callback has returned. This keeps the note alive until then. */
    @SuppressWarnings("FieldCanBeLocal")
    private @Nullable EscapedError escaped;

    ScopedListener(ServerCall.Listener<Q> listener, LogContext context) {
      super(listener);
      this.context = context;
    }

    @Override
    public void onMessage(Q message) {
      inScope(() -> super.onMessage(message));
    }

    @Override
    public void onHalfClose() {
      inScope(super::onHalfClose);
    }

    @Override
    public void onCancel() {
      inScope(super::onCancel);
    }

    @Override
    public void onComplete() {
      inScope(super::onComplete);
    }

    @Override
    public void onReady() {
      inScope(super::onReady);
    }

    private void inScope(Runnable callback) {
      CurrentContext.Scope scope = CurrentContext.use(context);
      try (scope) {
        callback.run();
      } catch (Throwable error) {
        escaped = new EscapedError(error, context);
        EscapedError.note(escaped);
        throw error;
      }
    }
  }
}
