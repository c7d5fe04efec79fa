package dev.sluice.grpc.internal.read;

import io.grpc.ClientCall;
import io.grpc.Metadata;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;
import reactor.core.publisher.Sinks;

/**
 * One gRPC call whose responses are pulled one at a time. Those that nobody has asked for stay in
 * gRPC's window, which holds the service back.
 */
final class Call<R> extends ClientCall.Listener<R> {
  private record Ending(Status status, Metadata trailers) {}

  private final ClientCall<?, R> call;
  private final Sinks.Empty<Void> sent = Sinks.empty();
  private final Sinks.Empty<Void> ended = Sinks.empty();

  /** Whoever takes the subscriber out of here signals it, so it is signalled once. */
  private final AtomicReference<@Nullable MonoSink<R>> waiting = new AtomicReference<>();

  private volatile @Nullable Ending ending;

  Call(ClientCall<?, R> call) {
    this.call = call;
  }

  /** Completes once the request is on a connection, and never if it does not get there. */
  Mono<Void> sent() {
    return sent.asMono();
  }

  /** Completes when the call has ended in any way, and all its responses were taken. */
  Mono<Void> ended() {
    return ended.asMono();
  }

  boolean hasEnded() {
    return ending != null;
  }

  /** Emits the next response, or else how the call ended. One subscriber at a time. */
  Mono<R> next() {
    return Mono.create(
        subscriber -> {
          waiting.set(subscriber);
          if (hasEnded()) {
            signalEnding();
          } else {
            call.request(1);
          }
        });
  }

  void cancel() {
    waiting.set(null);
    if (!hasEnded()) {
      call.cancel("The subscriber cancelled", null);
    }
  }

  @Override
  public void onReady() {
    sent.tryEmitEmpty();
  }

  @Override
  public void onMessage(R response) {
    MonoSink<R> subscriber = waiting.getAndSet(null);
    if (subscriber != null) {
      subscriber.success(response);
    }
  }

  @Override
  public void onClose(Status status, Metadata trailers) {
    ending = new Ending(status, trailers);
    ended.tryEmitEmpty();
    signalEnding();
  }

  private void signalEnding() {
    Ending known = ending;
    MonoSink<R> subscriber = waiting.getAndSet(null);
    if (known == null || subscriber == null) {
      return;
    }
    if (known.status().isOk()) {
      subscriber.success();
    } else {
      subscriber.error(known.status().asRuntimeException(known.trailers()));
    }
  }
}
