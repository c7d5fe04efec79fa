package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** The socket, which can be closed and opened again on the same port. */
public final class Listener {
  private static final String HOST = "127.0.0.1";

  /** Above the service's limit, so that an oversize request gets the service's answer. */
  private static final int MOST_MESSAGE_BYTES = 64 << 20;

  private final ServerCredentials credentials;
  private final ServerServiceDefinition service;
  private int port;
  private @Nullable Server server;

  public Listener(int port, ServerCredentials credentials, ServerServiceDefinition service) {
    this.port = port;
    this.credentials = credentials;
    this.service = service;
  }

  public synchronized String endpoint() {
    return HOST + ":" + port;
  }

  @SuppressWarnings("AddressSelection") // A literal address, which the endpoint repeats.
  public synchronized void start() {
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress(HOST, port), credentials)
              .maxInboundMessageSize(MOST_MESSAGE_BYTES)
              .addService(service)
              .build()
              .start();
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot listen on " + endpoint(), failure);
    }
    port = server.getPort();
  }

  public synchronized void stop(boolean gracefully) {
    if (server == null) {
      return;
    }
    try {
      if (gracefully) {
        server.shutdown().awaitTermination(1, SECONDS);
      }
      server.shutdownNow().awaitTermination(5, SECONDS);
    } catch (InterruptedException interrupted) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
    server = null;
  }
}
