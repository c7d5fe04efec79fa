package dev.sluice.emulator.internal;

import io.grpc.Context;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.Status;
import java.util.concurrent.CompletableFuture;

/**
 * The sending side of a read, for any thread. It ends once, and then ignores what it is given. It
 * runs no callback while it holds its lock.
 */
final class Responder<R> {
  private final ServerCall<?, R> call;
  private final Context context = Context.current();
  private final CompletableFuture<Void> end = new CompletableFuture<>();
  private volatile Runnable onReady = () -> {};
  private boolean hasSentHeaders;
  private boolean isClosed;

  Responder(ServerCall<?, R> call) {
    this.call = call;
  }

  /** Says whether the client's flow control has room for another response. */
  synchronized boolean isReady() {
    return !isClosed && call.isReady();
  }

  boolean isCancelled() {
    return context.isCancelled();
  }

  synchronized void send(R response) {
    if (isClosed) {
      return;
    }
    if (!hasSentHeaders) {
      hasSentHeaders = true;
      call.sendHeaders(new Metadata());
    }
    call.sendMessage(response);
  }

  /** Sends the only response. */
  void finish(R response) {
    send(response);
    close(Status.OK);
  }

  void close(Status status) {
    // First, so that a client that sees the end also sees its effects.
    ended();
    synchronized (this) {
      if (!isClosed) {
        isClosed = true;
        Calls.close(call, status);
      }
    }
  }

  void whenReady(Runnable action) {
    onReady = action;
  }

  /** Runs the action when either side ends the call, or now if one has. */
  @SuppressWarnings("FutureReturnValueIgnored") // The actions only let go of things.
  void whenEnded(Runnable action) {
    end.thenRun(action);
  }

  void becameReady() {
    onReady.run();
  }

  void ended() {
    end.complete(null);
  }
}
