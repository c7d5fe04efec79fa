package dev.sluice.reactornetty.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.adapter.Propagation;
import dev.sluice.internal.adapter.RequestLog;
import dev.sluice.internal.adapter.Requests;
import dev.sluice.netty.internal.ResponseTap;
import io.netty.channel.Channel;
import io.netty.util.AttributeKey;
import org.jspecify.annotations.Nullable;
import reactor.netty.Connection;
import reactor.netty.NettyPipeline;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Starts a request's log when Reactor Netty has read its head. */
public final class ServerHooks {
  /** A channel's latest request. Its headers identify it, also after a WebSocket upgrade. */
  private record Latest(Object headers, RequestLog log) {}

  private static final AttributeKey<Latest> LATEST =
      AttributeKey.valueOf(ServerHooks.class, "latest");

  private ServerHooks() {}

  public static HttpServer install(HttpServer server, Requests requests) {
    Library.require(Library.REACTOR_NETTY, Library.NETTY);
    return server
        .doOnConnection(connection -> beginIfRequest(requests, connection, LogContext.empty()))
        .mapHandle(
            (handling, connection) -> {
              RequestLog log =
                  connection instanceof HttpServerRequest request ? logOf(request) : null;
              return log == null
                  ? handling
                  : handling.doOnError(log::fail).contextWrite(log.context()::storeIn);
            });
  }

  /** Returns the log of the request that the object is, begun now if need be; else null. */
  @CanIgnoreReturnValue
  public static @Nullable RequestLog beginIfRequest(
      Requests requests, Object candidate, LogContext outer) {
    if (!(candidate instanceof HttpServerRequest request)
        || !(candidate instanceof Connection connection)) {
      return null;
    }
    RequestLog log = logOf(request);
    if (log == null) {
      Channel channel = connection.channel();
      log = requests.begin(new NettyIncoming(request), outer);
      channel.attr(LATEST).set(new Latest(request.requestHeaders(), log));
      if (candidate instanceof HttpServerResponse response && !response.hasSentHeaders()) {
        response.responseHeaders().set(Propagation.REQUEST_ID, log.requestId());
      }
      ResponseTap.follow(channel, NettyPipeline.ReactiveBridge, log, request.method().name());
    }
    return log;
  }

  @SuppressWarnings("ReferenceEquality")
  public static @Nullable RequestLog logOf(HttpServerRequest request) {
    Latest latest =
        request instanceof Connection connection ? connection.channel().attr(LATEST).get() : null;
    return latest != null && latest.headers() == request.requestHeaders() ? latest.log() : null;
  }
}
