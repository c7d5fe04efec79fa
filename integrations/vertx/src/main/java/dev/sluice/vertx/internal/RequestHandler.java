package dev.sluice.vertx.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.PlatformHandler;
import io.vertx.ext.web.impl.RoutingContextInternal;

/** Begins a request's log, once, however often a reroute or a sub-router passes through here. */
public final class RequestHandler implements PlatformHandler {
  private static final String EXCHANGE = VertxExchange.class.getName();

  private final RequestLogger requests;

  /**
   * It takes a class that Vert.x 5 does not export on the module path, and any version may change.
   */
  private volatile boolean reachesRouter = true;

  public RequestHandler(RequestLogger requests) {
    Library.require(Library.VERTX, Library.NETTY);
    this.requests = requests;
  }

  public static LogContext contextOf(RoutingContext routing) {
    VertxExchange exchange = routing.get(EXCHANGE);
    return exchange == null ? LogContext.empty() : exchange.context();
  }

  /** Returns a handler that begins the log before a router, or in place of one. */
  public Handler<HttpServerRequest> around(Handler<HttpServerRequest> handler) {
    return request -> {
      VertxExchange exchange = VertxExchange.of(requests, request);
      if (!exchange.isFollowed) { // A router's handler takes these slots over.
        request
            .response()
            .endHandler(ended -> exchange.end())
            .closeHandler(closed -> exchange.end());
      }
      handler.handle(request);
    };
  }

  @Override
  public void handle(RoutingContext routing) {
    VertxExchange exchange = routing.get(EXCHANGE);
    if (exchange == null) {
      exchange = VertxExchange.of(requests, routing.request());
      routing.put(EXCHANGE, exchange);
      follow(routing, exchange);
    }
    exchange.setRequestId(); // A reroute clears it.
    routing.next();
  }

  private void follow(RoutingContext routing, VertxExchange exchange) {
    RequestLog log = exchange.log;
    log.failure(routing::failure);
    try {
      if (reachesRouter) {
        findRoute(routing, log);
      }
    } catch (LinkageError closed) {
      reachesRouter = false;
    }
    if (!exchange.isFollowed) {
      long timer =
          routing
              .vertx()
              .setTimer(
                  Math.max(1, NANOSECONDS.toMillis(log.inProgressAfter())),
                  id -> log.reportInProgress(exchange.progress(routing.response().bytesWritten())));
      log.whenEnded(() -> routing.vertx().cancelTimer(timer));
      routing.addEndHandler(result -> exchange.end());
    }
  }

  private static void findRoute(RoutingContext routing, RequestLog log) {
    if (routing instanceof RoutingContextInternal internal && routing.mountPoint() == null) {
      HttpServerRequest request = routing.request();
      Router router = internal.currentRouter();
      log.route(() -> RouteTemplates.find(router, request.method(), request.path()));
    }
  }
}
