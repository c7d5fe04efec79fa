package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Converts between {@code Future} and {@code Mono}, and takes the log context along. */
public final class Futures {
  private Futures() {}

  public static <T> Future<T> of(Mono<T> mono) {
    Context caller = Vertx.currentContext();
    LogContext context = Locals.current();
    CompletableFuture<T> result =
        (context == null ? mono : mono.contextWrite(context::storeIn)).toFuture();
    return caller == null
        ? Future.fromCompletionStage(result)
        : Future.fromCompletionStage(result, caller);
  }

  public static <T> Future<T> onCurrentContext(Future<T> shared) {
    Context caller = Vertx.currentContext();
    return caller == null ? shared : Future.fromCompletionStage(shared.toCompletionStage(), caller);
  }

  public static <T> Mono<T> toMono(Vertx vertx, Supplier<Future<T>> operation) {
    Context home = vertx.getOrCreateContext();

    return Mono.create(
        sink ->
            Locals.holding(home, LogContext.from(sink.contextView()))
                .runOnContext(start -> run(operation, sink)));
  }

  private static <T> void run(Supplier<Future<T>> operation, MonoSink<T> sink) {
    try {
      operation.get().onSuccess(sink::success).onFailure(sink::error);
    } catch (Throwable fault) {
      sink.error(fault);
    }
  }
}
