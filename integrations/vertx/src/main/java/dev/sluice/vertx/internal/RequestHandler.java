package dev.sluice.vertx.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.HeaderSizes;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.adapter.Progress;
import dev.sluice.internal.adapter.Propagation;
import dev.sluice.internal.adapter.RequestLog;
import dev.sluice.internal.adapter.Requests;
import dev.sluice.netty.internal.ResponseTap;
import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.PlatformHandler;
import io.vertx.ext.web.impl.RoutingContextInternal;

/** Begins a request's log, once, however often a reroute or a sub-router passes through here. */
public final class RequestHandler implements PlatformHandler {
  private static final String LOG_KEY = RequestLog.class.getName();

  private final Requests requests;

  // Both take classes that Vert.x 5 does not export on the module path, and that any version may
  // change.
  private volatile boolean reachesRouter = true;
  private volatile boolean reachesChannel = true;

  public RequestHandler(Requests requests) {
    Library.require(Library.VERTX, Library.NETTY);
    this.requests = requests;
    requests.addContextSource(Locals.SOURCE);
  }

  @Override
  public void handle(RoutingContext routing) {
    RequestLog log = routing.get(LOG_KEY);
    if (log == null) {
      // Not from the Vert.x context, which may have inherited from the code that started the
      // server.
      log = requests.begin(new VertxIncoming(routing.request()), LogContext.empty());
      routing.put(LOG_KEY, log);
      Locals.put(Vertx.currentContext(), log.context());
      follow(routing, log);
    }
    if (!routing.response().headWritten()) {
      routing.response().putHeader(Propagation.REQUEST_ID, log.requestId()); // A reroute clears it.
    }
    routing.next();
  }

  private void follow(RoutingContext routing, RequestLog log) {
    log.failure(routing::failure);
    try {
      if (reachesRouter) {
        findRoute(routing, log);
      }
    } catch (LinkageError closed) {
      reachesRouter = false;
    }
    try {
      if (reachesChannel && followChannel(routing.request(), log)) {
        return;
      }
    } catch (LinkageError closed) {
      reachesChannel = false;
    }
    followStream(routing, log);
  }

  private static void findRoute(RoutingContext routing, RequestLog log) {
    if (routing instanceof RoutingContextInternal internal && routing.mountPoint() == null) {
      HttpServerRequest request = routing.request();
      Router router = internal.currentRouter();
      log.route(() -> RouteTemplates.find(router, request.method(), request.path()));
    }
  }

  /** Returns false if the request has no channel to itself, as an HTTP/2 stream has not. */
  private static boolean followChannel(HttpServerRequest request, RequestLog log) {
    boolean http1 =
        request.version() == HttpVersion.HTTP_1_1 || request.version() == HttpVersion.HTTP_1_0;
    if (http1 && request.connection() instanceof ConnectionBase connection) {
      ChannelHandlerContext vertxHandler = connection.channelHandlerContext();
      ResponseTap.follow(vertxHandler.channel(), vertxHandler.name(), log, request.method().name());
      return true;
    }
    return false;
  }

  /** Needs only the public API. */
  private static void followStream(RoutingContext routing, RequestLog log) {
    long timer =
        routing
            .vertx()
            .setTimer(
                Math.max(1, NANOSECONDS.toMillis(log.inProgressAfter())),
                id -> log.reportInProgress(progressOf(routing)));
    log.whenEnded(() -> routing.vertx().cancelTimer(timer));
    routing.addEndHandler(
        result -> {
          if (routing.response().ended()) {
            log.finish(progressOf(routing));
          } else {
            log.abort(progressOf(routing));
          }
        });
  }

  private static Progress progressOf(RoutingContext routing) {
    HttpServerResponse response = routing.response();
    long requestBytes = routing.request().bytesRead();
    if (!response.headWritten() && !response.ended()) {
      return new Progress(0, requestBytes, 0);
    }
    long head = HeaderSizes.STATUS_LINE + HeaderSizes.of(response.headers().iterator());
    return new Progress(response.getStatusCode(), requestBytes, head + response.bytesWritten());
  }
}
