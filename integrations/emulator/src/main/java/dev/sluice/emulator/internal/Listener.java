package dev.sluice.emulator.internal;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.MultiThreadIoEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioIoHandler;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import io.grpc.netty.shaded.io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/** The socket, which can be closed and opened again on the same port. */
public final class Listener {
  private static final String HOST = "127.0.0.1";

  /** Above the service's limit, so that an oversize request gets the service's answer. */
  private static final int MOST_MESSAGE_BYTES = 64 << 20;

  private final ServerCredentials credentials;
  private final ServerServiceDefinition service;

  /** Threads of its own, by whose name the bridges know not to log what logging causes. */
  private final ThreadFactory threads = new DefaultThreadFactory("logging-emulator", true);

  private final ExecutorService handlers =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "logging-emulator-call");
            thread.setDaemon(true);
            return thread;
          });

  private int port;
  private @Nullable Server server;

  /** One for each start: a closed socket keeps its port until its selector lets go of it. */
  private @Nullable EventLoopGroup loop;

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
    loop = new MultiThreadIoEventLoopGroup(1, threads, NioIoHandler.newFactory());
    try {
      server =
          NettyServerBuilder.forAddress(new InetSocketAddress(HOST, port), credentials)
              .maxInboundMessageSize(MOST_MESSAGE_BYTES)
              .bossEventLoopGroup(loop)
              .workerEventLoopGroup(loop)
              .channelType(NioServerSocketChannel.class)
              .executor(handlers)
              .addService(service)
              .build()
              .start();
    } catch (IOException failure) {
      endLoop();
      throw new UncheckedIOException("Cannot listen on " + endpoint(), failure);
    }
    port = server.getPort();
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
    endLoop();
  }

  private void endLoop() {
    if (loop != null) {
      loop.shutdownGracefully(0, 1, SECONDS).awaitUninterruptibly(5, SECONDS);
      loop = null;
    }
  }
}
