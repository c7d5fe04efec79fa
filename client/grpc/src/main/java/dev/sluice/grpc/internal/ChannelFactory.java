package dev.sluice.grpc.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.config.ClassPath;
import dev.sluice.internal.config.Endpoint;
import dev.sluice.internal.tracing.OpenTelemetryAgent;
import dev.sluice.internal.transport.Worker;
import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.LoadBalancerProvider;
import io.grpc.LoadBalancerRegistry;
import io.grpc.ManagedChannel;
import io.grpc.ManagedChannelBuilder;
import io.grpc.MethodDescriptor;
import io.grpc.NameResolverProvider;
import io.grpc.NameResolverRegistry;
import io.grpc.TlsChannelCredentials;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Opens channels with gRPC's public API alone, since the application's BOM chooses its version. So
 * their sockets are served by gRPC's shared event loops. One thread at a time.
 */
public final class ChannelFactory {
  /** A partial failure lists each refused entry in the trailers, twice. gRPC's default is 8 KiB. */
  private static final int MOST_TRAILER_BYTES = 16 << 20;

  private final Endpoint endpoint;
  private final ChannelCredentials security;
  private final Worker resolver;

  /** The current one, and earlier ones that still have calls. */
  private final List<ManagedChannel> opened = new ArrayList<>();

  public ChannelFactory(
      Endpoint endpoint, boolean tls, @Nullable String trustedCertificates, String name) {
    this(endpoint, tls ? tls(trustedCertificates) : InsecureChannelCredentials.create(), name);
  }

  public ChannelFactory(Endpoint endpoint, ChannelCredentials security, String name) {
    registerLostProviders();
    this.endpoint = endpoint;
    this.security = security;
    this.resolver = new Worker("sluice-resolver-" + name, 1);
  }

  /** Does not block, and does not connect yet. */
  public ManagedChannel open() {
    return open(builder -> {});
  }

  /** Opens a channel with further settings. */
  public ManagedChannel open(Consumer<ManagedChannelBuilder<?>> settings) {
    ManagedChannelBuilder<?> builder =
        Grpc.newChannelBuilderForAddress(endpoint.host(), endpoint.port(), security);
    settings.accept(builder);
    ManagedChannel channel =
        builder
            .intercept(new Untraced())
            .directExecutor()
            .offloadExecutor(resolver)
            .disableRetry()
            .disableServiceConfigLookUp()
            .maxInboundMetadataSize(MOST_TRAILER_BYTES)
            .userAgent("sluice")
            .build();
    opened.removeIf(ManagedChannel::isTerminated);
    opened.add(channel);
    return channel;
  }

  public void close() {
    resolver.finish(Duration.ZERO);
    abandon();
  }

  /** Gives up the channels so far, with their calls. */
  void abandon() {
    while (!opened.isEmpty()) {
      try {
        opened.remove(opened.size() - 1).shutdownNow();
      } catch (RuntimeException deadEventLoop) {
        // Then nothing is left running.
      }
    }
  }

  /** gRPC finds these in service files, of which a fat jar keeps only one unless it merges them. */
  private static void registerLostProviders() {
    NameResolverRegistry resolvers = NameResolverRegistry.getDefaultRegistry();
    if (resolvers.getProviderForScheme("dns") == null) {
      provider("DnsNameResolverProvider", NameResolverProvider.class)
          .ifPresent(resolvers::register);
    }
    LoadBalancerRegistry balancers = LoadBalancerRegistry.getDefaultRegistry();
    if (balancers.getProvider("pick_first") == null) {
      provider("PickFirstLoadBalancerProvider", LoadBalancerProvider.class)
          .ifPresent(balancers::register);
    }
  }

  /** By the name that the lost service file had, so that no version has to have the class. */
  private static <T> Optional<T> provider(String name, Class<T> type) {
    return ClassPath.create("io.grpc.internal." + name, type);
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

  /** The agent decides whether to trace a call when that is made. */
  private static final class Untraced implements ClientInterceptor {
    @Override
    public <Q, A> ClientCall<Q, A> interceptCall(
        MethodDescriptor<Q, A> method, CallOptions options, Channel next) {
      return OpenTelemetryAgent.untraced(() -> next.newCall(method, options));
    }
  }
}
