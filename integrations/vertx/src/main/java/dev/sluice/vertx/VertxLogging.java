package dev.sluice.vertx;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.vertx.internal.BusInterceptors;
import dev.sluice.vertx.internal.ClientInterceptor;
import dev.sluice.vertx.internal.Futures;
import dev.sluice.vertx.internal.Locals;
import dev.sluice.vertx.internal.RequestHandler;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.eventbus.EventBus;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.client.WebClient;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import reactor.core.publisher.Mono;

/**
 * Keeps a {@link LogContext} in the Vert.x context of each request or message, where a plain {@code
 * log(...)} finds it: in {@code Future} callbacks, timers, {@code executeBlocking} and the rest.
 */
public final class VertxLogging {
  private VertxLogging() {}

  /** Like {@link #handler(RequestLogging)}, with the default settings. */
  public static Handler<RoutingContext> handler(LogClient client) {
    return handler(RequestLogging.of(client));
  }

  /** Returns the handler for a router's first route: {@code router.route().handler(...)}. */
  public static Handler<RoutingContext> handler(RequestLogging logging) {
    return new RequestHandler(ClientAccess.requestsOf(logging));
  }

  /**
   * Returns a handler that also logs the requests which never reach a route. Use it for a server's
   * {@code invalidRequestHandler}, and around the router as its {@code requestHandler}.
   */
  public static Handler<HttpServerRequest> wrap(
      Handler<HttpServerRequest> handler, RequestLogging logging) {
    return new RequestHandler(ClientAccess.requestsOf(logging))
        .around(requireNonNull(handler, "handler"));
  }

  /** Returns a child that logs in this request's context, on any thread and in any callback. */
  public static ReactiveLogger bind(ReactiveLogger log, RoutingContext routing) {
    requireNonNull(routing, "routing");
    return ClientAccess.bind(log, () -> RequestHandler.contextOf(routing));
  }

  /**
   * Returns a future whose callbacks run in the caller's request. Those of a future that is shared
   * between requests would run in the request that made it.
   */
  public static <T> Future<T> rejoin(Future<T> shared) {
    return Futures.onCurrentContext(shared);
  }

  /** Like {@link LogClient#close}, but the future does the waiting. It never fails. */
  public static Future<Void> close(LogClient client) {
    return Futures.of(ClientAccess.of(client).shutdown().then());
  }

  /** Returns the context of the request or message being handled, or the empty one. */
  public static LogContext context() {
    return requireNonNullElse(Locals.current(), LogContext.empty());
  }

  /**
   * Changes that context for the rest of the request or message. Elsewhere it does nothing, since a
   * verticle's own Vert.x context is shared by unrelated work.
   */
  public static void update(UnaryOperator<LogContext> change) {
    Context vertx = Vertx.currentContext();
    Locals.put(vertx, change.apply(requireNonNullElse(Locals.get(vertx), LogContext.empty())));
  }

  /** From now on, consumers log with the trace and the labels of each message's sender. */
  public static void propagateOver(EventBus bus, LogClient client) {
    requireNonNull(client, "client");
    BusInterceptors.install(bus);
  }

  /** Makes the client send its caller's trace and request id, unless they are set. Returns it. */
  @CanIgnoreReturnValue
  public static WebClient propagate(WebClient client) {
    return ClientInterceptor.install(client, null);
  }

  /** Also logs each call when its response has come, or when it fails. */
  @CanIgnoreReturnValue
  public static WebClient propagate(WebClient client, ReactiveLogger log) {
    return ClientInterceptor.install(client, requireNonNull(log, "log"));
  }

  /**
   * Subscribes now, in the caller's log context. The future completes on the caller's Vert.x
   * context, with null if the {@code Mono} is empty. Use it for {@code write}, {@code deliver} and
   * {@code flush} too.
   */
  public static <T> Future<T> toFuture(Mono<T> mono) {
    return Futures.of(mono);
  }

  /**
   * Returns a {@code Mono} that, for each subscriber, runs the operation on a Vert.x context that
   * holds the subscriber's log context. It signals there too. Cancelling only ends the wait.
   */
  public static <T> Mono<T> toMono(Vertx vertx, Supplier<Future<T>> operation) {
    return Futures.toMono(vertx, operation);
  }
}
