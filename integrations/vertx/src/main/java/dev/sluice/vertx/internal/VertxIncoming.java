package dev.sluice.vertx.internal;

import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.HostAndPort;
import io.vertx.core.net.SocketAddress;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the connection's own addresses: the request's may come from headers that anyone can set.
 */
record VertxIncoming(HttpServerRequest request) implements Incoming {
  private static final List<String> PROTOCOLS =
      Stream.of(HttpVersion.values())
          .map(version -> version.name().replaceFirst("_", "/").replace('_', '.'))
          .toList();

  @Override
  public String method() {
    return isMadeUp() ? "" : request.method().name();
  }

  @Override
  public String target() {
    return isMadeUp() ? "" : String.valueOf(request.uri());
  }

  @Override
  public String scheme() {
    return request.connection().isSsl() ? "https" : "http";
  }

  @Override
  public @Nullable String protocol() {
    return request.version() == null ? null : PROTOCOLS.get(request.version().ordinal());
  }

  @Override
  public @Nullable String authority() {
    String host = header("host");
    HostAndPort authority = host == null ? request.authority() : null;
    if (authority == null) {
      return host;
    }
    return authority.port() < 0 ? authority.host() : authority.host() + ":" + authority.port();
  }

  @Override
  public List<String> headers(String name) {
    return request.headers().getAll(name);
  }

  @Override
  public @Nullable String header(String name) {
    return request.headers().get(name);
  }

  @Override
  public long headerBytes() {
    return HeaderSizes.of(request.headers().iterator());
  }

  @Override
  public @Nullable String remoteIp() {
    return ipOf(request.connection().remoteAddress());
  }

  @Override
  public @Nullable String serverIp() {
    return ipOf(request.connection().localAddress());
  }

  /** Netty puts this in place of a request line that it could not read. */
  private boolean isMadeUp() {
    return "/bad-request".equals(request.uri()) && request.decoderResult().isFailure();
  }

  private static @Nullable String ipOf(@Nullable SocketAddress address) {
    return address == null ? null : address.hostAddress();
  }
}
