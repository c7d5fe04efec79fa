package dev.sluice.grpc;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Passes TCP connections on, and can turn into a black hole, which neither forwards nor closes. */
final class Relay implements AutoCloseable {
  private interface Router {
    String targetOf(Socket client) throws IOException;
  }

  /** Where each connection was to go. */
  final List<String> targets = new CopyOnWriteArrayList<>();

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  private final AtomicInteger closedByClient = new AtomicInteger();

  /** Connections that were accepted before this one forward nothing, for good. */
  private volatile int firstAlive;

  private Relay(Router router) throws IOException {
    threads.submit(
        () -> {
          while (true) {
            Socket near = listener.accept();
            String target = router.targetOf(near);
            targets.add(target);
            if (!target.startsWith("127.0.0.1:")) {
              near.close();
              continue;
            }
            Socket far =
                new Socket(
                    InetAddress.getLoopbackAddress(), Integer.parseInt(target.split(":")[1]));
            int number = sockets.size();
            sockets.addAll(List.of(near, far));
            threads.submit(
                () -> {
                  try {
                    return forward(number, near, far);
                  } finally {
                    closedByClient.incrementAndGet();
                  }
                });
            threads.submit(() -> forward(number, far, near));
          }
        });
  }

  static Relay to(String target) throws IOException {
    return new Relay(client -> target);
  }

  /** Asks for each connection where it goes, and closes it if that is not on loopback. */
  static Relay to(Supplier<String> target) throws IOException {
    return new Relay(client -> target.get());
  }

  /** Returns an HTTP proxy, which tunnels only to loopback. */
  static Relay asProxy() throws IOException {
    return new Relay(
        client -> {
          StringBuilder head = new StringBuilder();
          for (int next;
              head.indexOf("\r\n\r\n") < 0 && (next = client.getInputStream().read()) >= 0; ) {
            head.append((char) next);
          }
          client
              .getOutputStream()
              .write("HTTP/1.1 200 OK\r\n\r\n".getBytes(StandardCharsets.US_ASCII));
          return head.toString().split(" ")[1];
        });
  }

  String endpoint() {
    return "127.0.0.1:" + listener.getLocalPort();
  }

  int closedByClient() {
    return closedByClient.get();
  }

  void swallow() {
    firstAlive = Integer.MAX_VALUE;
  }

  void resumeForNewConnections() {
    firstAlive = sockets.size();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
    threads.shutdownNow();
  }

  private Void forward(int number, Socket from, Socket to) throws IOException {
    byte[] buffer = new byte[8192];
    for (int length; (length = from.getInputStream().read(buffer)) >= 0; ) {
      if (number >= firstAlive) {
        to.getOutputStream().write(buffer, 0, length);
      }
    }
    return null;
  }
}
