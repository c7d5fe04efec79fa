package dev.sluice.reactornetty.internal;

import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import io.netty.channel.Channel;
import io.netty.channel.ServerChannel;
import java.util.List;
import org.jspecify.annotations.Nullable;
import reactor.netty.Connection;
import reactor.netty.http.server.HttpServerRequest;

/**
 * Reads the connection's own addresses: the request's may come from headers that anyone can set.
 */
record NettyIncoming(HttpServerRequest request, @Override String basePath) implements Incoming {
  @Override
  public String method() {
    return request.method().name();
  }

  @Override
  public String target() {
    return request.uri();
  }

  @Override
  public String scheme() {
    return request.connectionScheme();
  }

  /**
   * Reactor Netty 1.1 says HTTP/1.1 for HTTP/2, where a request's channel is a connection's child.
   */
  @Override
  public String protocol() {
    Channel parent =
        request instanceof Connection connection ? connection.channel().parent() : null;
    boolean stream = parent != null && !(parent instanceof ServerChannel);
    return stream && request.protocol().equals("HTTP/1.1") ? "HTTP/2.0" : request.protocol();
  }

  @Override
  public List<String> headers(String name) {
    return request.requestHeaders().getAll(name);
  }

  @Override
  public @Nullable String header(String name) {
    return request.requestHeaders().get(name);
  }

  @Override
  public long headerBytes() {
    return HeaderSizes.of(request.requestHeaders().iteratorCharSequence());
  }

  @Override
  public @Nullable String remoteIp() {
    return Incoming.ipOf(request.connectionRemoteAddress());
  }

  @Override
  public @Nullable String serverIp() {
    return Incoming.ipOf(request.connectionHostAddress());
  }
}
