package dev.sluice.grpc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.sluice.grpc.internal.setup.Endpoint;
import dev.sluice.internal.transport.Worker;
import io.grpc.ChannelCredentials;
import io.grpc.InsecureChannelCredentials;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.NameResolverRegistry;
import io.grpc.TlsChannelCredentials;
import io.grpc.internal.DnsNameResolverProvider;
import io.grpc.internal.PickFirstLoadBalancerProvider;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.SingleThreadIoEventLoop;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.FastThreadLocalThread;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** Opens channels on threads of our own, since gRPC's shared ones would outlive the client. */
final class Channels {
  /** A partial failure lists each refused entry in the trailers, twice. gRPC's default is 8 KiB. */
  private static final int MOST_TRAILER_BYTES = 16 << 20;

  private final Endpoint endpoint;
  private final ChannelCredentials security;
  private final Worker resolver;
  private final SingleThreadIoEventLoop loop;
  private volatile @Nullable Thread loopThread;

  Channels(Endpoint endpoint, boolean tls, @Nullable String trustedCertificates, String name) {
    registerLostProviders();
    this.endpoint = endpoint;
    this.security = tls ? tls(trustedCertificates) : InsecureChannelCredentials.create();
    this.resolver = new Worker("sluice-resolver-" + name, 1);
    ThreadFactory threads =
        task -> {
          // Netty pools its buffers only for threads of this class.
          Thread thread = new FastThreadLocalThread(task, "sluice-grpc-" + name);
          thread.setDaemon(true);
          loopThread = thread;
          return thread;
        };
    this.loop = new SingleThreadIoEventLoop(null, threads, NioIoHandler.newFactory());
  }

  /** Does not block. The channel connects at its first call. */
  ManagedChannel open() {
    return NettyChannelBuilder.forAddress(endpoint.host(), endpoint.port(), security)
        .eventLoopGroup(loop)
        .channelType(NioSocketChannel.class)
        .directExecutor()
        .offloadExecutor(resolver)
        .disableRetry()
        .disableServiceConfigLookUp()
        .maxInboundMetadataSize(MOST_TRAILER_BYTES)
        .userAgent("sluice")
        .build();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The thread's end is awaited instead.
  void close() {
    loop.shutdownGracefully(0, 500, MILLISECONDS);
    resolver.finish(Duration.ZERO);
    Thread thread = loopThread;
    try {
      if (thread != null) {
        thread.join(500);
      }
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** gRPC finds these in service files, of which a fat jar keeps only one unless it merges them. */
  private static void registerLostProviders() {
    if (NameResolverRegistry.getDefaultRegistry().getProviderForScheme("dns") == null) {
      NameResolverRegistry.getDefaultRegistry().register(new DnsNameResolverProvider());
    }
    if (LoadBalancerRegistry.getDefaultRegistry().getProvider("pick_first") == null) {
      LoadBalancerRegistry.getDefaultRegistry().register(new PickFirstLoadBalancerProvider());
    }
  }

  private static ChannelCredentials tls(@Nullable String trustedCertificates) {
    TlsChannelCredentials.Builder tls = TlsChannelCredentials.newBuilder();
    try {
      if (trustedCertificates != null) {
        tls.trustManager(new ByteArrayInputStream(trustedCertificates.getBytes(UTF_8)));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return tls.build();
  }
}
