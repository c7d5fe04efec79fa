package dev.sluice.reactornetty.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.Library;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import dev.sluice.netty.internal.ResponseTap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ServerChannel;
import io.netty.handler.codec.http.DefaultHttpRequest;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.util.AttributeKey;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;
import reactor.netty.Connection;
import reactor.netty.NettyPipeline;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** Starts a request's log when Reactor Netty has read its head. */
public final class ServerHooks {
  /**
   * A channel's latest request. Its headers identify it, also after a WebSocket upgrade. An idle
   * connection must not keep it alive, and until its end the channel's tap does.
   */
  private record Latest(WeakReference<Object> headers, WeakReference<RequestLog> log) {}

  private static final AttributeKey<Latest> LATEST =
      AttributeKey.valueOf(ServerHooks.class, "latest");

  private ServerHooks() {}

  public static HttpServer install(HttpServer server, RequestLogger requests) {
    Library.require(Library.REACTOR_NETTY, Library.NETTY);
    return watchRefusals(server, requests)
        .doOnConnection(connection -> beginIfRequest(requests, connection, "", LogContext.empty()))
        .mapHandle(
            (handling, connection) -> {
              RequestLog log =
                  connection instanceof HttpServerRequest request ? logOf(request) : null;
              return log == null
                  ? handling
                  : handling.doOnError(log::fail).contextWrite(log.context()::storeIn);
            });
  }

  /** Logs the requests that the server refuses before any handler of ours sees them. */
  public static HttpServer watchRefusals(HttpServer server, RequestLogger requests) {
    return server
        .doOnChannelInit((observer, channel, address) -> watchConnection(channel, requests))
        .doOnConnection(connection -> watchStream(connection, requests));
  }

  /** With TLS, the protocol's handlers may come only after the handshake. */
  private static void watchConnection(Channel channel, RequestLogger requests) {
    channel
        .pipeline()
        .addBefore(
            NettyPipeline.ReactiveBridge,
            null,
            new ChannelInboundHandlerAdapter() {
              @Override
              public void channelActive(ChannelHandlerContext context) {
                if (ResponseTap.encoderOf(channel) != null) {
                  ResponseTap.watchRefusals(channel, NettyPipeline.ReactiveBridge, requests, null);
                }
                context.fireChannelActive();
                context.pipeline().remove(this);
              }
            });
  }

  private static void watchStream(Connection connection, RequestLogger requests) {
    Channel parent = connection.channel().parent();
    if (parent != null
        && !(parent instanceof ServerChannel)
        && connection instanceof HttpServerRequest request) {
      HttpRequest head =
          new DefaultHttpRequest(
              request.version(), request.method(), request.uri(), request.requestHeaders());
      ResponseTap.watchRefusals(connection.channel(), NettyPipeline.ReactiveBridge, requests, head);
    }
  }

  /** Returns the log of the request that the object is, begun now if need be; else null. */
  @CanIgnoreReturnValue
  public static @Nullable RequestLog beginIfRequest(
      RequestLogger requests, Object candidate, String basePath, LogContext outer) {
    if (!(candidate instanceof HttpServerRequest request)
        || !(candidate instanceof Connection connection)) {
      return null;
    }
    RequestLog log = logOf(request);
    if (log == null) {
      Channel channel = connection.channel();
      log = requests.begin(new NettyIncoming(request, basePath), outer);
      channel
          .attr(LATEST)
          .set(new Latest(new WeakReference<>(request.requestHeaders()), new WeakReference<>(log)));
      if (candidate instanceof HttpServerResponse response && !response.hasSentHeaders()) {
        response.responseHeaders().set(Propagation.REQUEST_ID, log.requestId());
      }
      ResponseTap.follow(channel, NettyPipeline.ReactiveBridge, log, request.method().name());
    }
    return log;
  }

  public static @Nullable RequestLog logOf(HttpServerRequest request) {
    Latest latest =
        request instanceof Connection connection ? connection.channel().attr(LATEST).get() : null;
    return latest != null && latest.headers().refersTo(request.requestHeaders())
        ? latest.log().get()
        : null;
  }
}
