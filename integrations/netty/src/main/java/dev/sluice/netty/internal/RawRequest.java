package dev.sluice.netty.internal;

import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import io.netty.channel.Channel;
import io.netty.channel.ServerChannel;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.ssl.SslHandler;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request that no framework has seen, as far as Netty could read it. */
record RawRequest(HttpRequest head, Channel channel) implements Incoming {
  @Override
  public String method() {
    return isMadeUp() ? "" : head.method().name();
  }

  @Override
  public String target() {
    return isMadeUp() ? "" : head.uri();
  }

  @Override
  public String scheme() {
    return connection().pipeline().get(SslHandler.class) == null ? "http" : "https";
  }

  @Override
  public @Nullable String protocol() {
    return isMadeUp()
        ? null
        : connection().equals(channel) ? head.protocolVersion().text() : "HTTP/2.0";
  }

  @Override
  public List<String> headers(String name) {
    return head.headers().getAll(name);
  }

  @Override
  public long headerBytes() {
    return HeaderSizes.of(head.headers().iteratorCharSequence());
  }

  @Override
  public @Nullable String remoteIp() {
    return Incoming.ipOf(channel.remoteAddress());
  }

  @Override
  public @Nullable String serverIp() {
    return Incoming.ipOf(channel.localAddress());
  }

  /** Netty puts this in place of a request line that it could not read. */
  private boolean isMadeUp() {
    return head.decoderResult().isFailure() && head.uri().equals("/bad-request");
  }

  private Channel connection() {
    Channel parent = channel.parent();
    return parent == null || parent instanceof ServerChannel ? channel : parent;
  }
}
