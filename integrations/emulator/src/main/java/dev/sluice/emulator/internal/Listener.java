package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The socket, which can be closed and opened again on the same port. */
public final class Listener {
  private static final String HOST = "127.0.0.1";

  /** Above the service's limit, so that an oversize request gets the service's answer. */
  private static final int MOST_MESSAGE_BYTES = 64 << 20;

  /** A closed socket keeps its port until its selector lets go of it. */
  private static final long PORT_RELEASE_NANOS = SECONDS.toNanos(2);

  private final ServerCredentials credentials;
  private final ServerServiceDefinition service;

  private final ExecutorService handlers =
      Executors.newCachedThreadPool(threadsNamed("logging-emulator-call"));

  private int port;
  private boolean hasListened;
  private @Nullable Server server;

  public Listener(int port, ServerCredentials credentials, ServerServiceDefinition service) {
    this.port = port;
    this.credentials = credentials;
    this.service = service;
  }

  /** Threads of our own, by whose name the bridges know not to log what logging causes. */
  public static ThreadFactory threadsNamed(String name) {
    return task -> {
      Thread thread = new Thread(task, name);
      thread.setDaemon(true);
      return thread;
    };
  }

  public synchronized String endpoint() {
    return HOST + ":" + port;
  }

  public synchronized void start() {
    long giveUpAt = System.nanoTime() + (hasListened ? PORT_RELEASE_NANOS : 0);
    while (server == null) {
      try {
        server = listen();
        port = server.getPort();
        hasListened = true;
      } catch (IOException failure) {
        if (System.nanoTime() - giveUpAt >= 0) {
          throw new UncheckedIOException("Cannot listen on " + endpoint(), failure);
        }
        LockSupport.parkNanos(PORT_RELEASE_NANOS / 200);
      }
    }
  }

  public void close() {
    stop(false);
    handlers.shutdown();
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

  /** Only the transport's own builder can keep a server on loopback. It needs no class of Netty. */
  @SuppressWarnings("AddressSelection") // A literal address, which the endpoint repeats.
  private Server listen() throws IOException {
    return NettyServerBuilder.forAddress(new InetSocketAddress(HOST, port), credentials)
        .maxInboundMessageSize(MOST_MESSAGE_BYTES)
        .executor(handlers)
        .addService(service)
        .build()
        .start();
  }
}
