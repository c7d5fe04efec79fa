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
 * their sockets are served by gRPC's shared event loops, until those break. One thread at a time.
 */
public final class Channels {
  /** A partial failure lists each refused entry in the trailers, twice. gRPC's default is 8 KiB. */
  private static final int MOST_TRAILER_BYTES = 16 << 20;

  private final Endpoint endpoint;
  private final ChannelCredentials security;
  private final Worker resolver;
  private final @Nullable SpareEventLoop spare;
  private boolean onSpare;

  /** The current one, and earlier ones that still have calls. */
  private final List<ManagedChannel> opened = new ArrayList<>();

  public Channels(
      Endpoint endpoint, boolean tls, @Nullable String trustedCertificates, String name) {
    registerLostProviders();
    this.endpoint = endpoint;
    this.security = tls ? tls(trustedCertificates) : InsecureChannelCredentials.create();
    this.resolver = new Worker("sluice-resolver-" + name, 1);
    this.spare = SpareEventLoop.find(builder(), "sluice-grpc-" + name);
  }

  /** Does not block, and does not connect yet. */
  public ManagedChannel open() {
    return open(builder());
  }

  /** Opens a channel with further settings. */
  public ManagedChannel open(Consumer<ManagedChannelBuilder<?>> settings) {
    ManagedChannelBuilder<?> builder = builder();
    settings.accept(builder);
    return open(builder);
  }

  private ManagedChannel open(ManagedChannelBuilder<?> builder) {
    if (onSpare && spare != null) {
      try {
        spare.serve(builder);
      } catch (ReflectiveOperationException failure) {
        if (failure.getCause() instanceof OutOfMemoryError shortage) {
          throw shortage;
        }
        // Otherwise the shared loops are the only hope.
      }
    }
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

  /** Gives up the channels and their event loop, after gRPC itself has failed. */
  void abandon() {
    onSpare = true;
    stopAll();
  }

  public void close() {
    resolver.finish(Duration.ZERO);
    stopAll();
  }

  private void stopAll() {
    while (!opened.isEmpty()) {
      try {
        opened.remove(opened.size() - 1).shutdownNow();
      } catch (RuntimeException deadEventLoop) {
        // Then nothing is left running.
      }
    }
    if (spare != null) {
      spare.stop();
    }
  }

  private ManagedChannelBuilder<?> builder() {
    return Grpc.newChannelBuilderForAddress(endpoint.host(), endpoint.port(), security);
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
