package dev.sluice.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;

/** Keep-alive connections to loopback, each with one request open. One thread, and little work. */
final class Callers implements AutoCloseable {
  /** Enough that the CPU, and not the handler's wait, sets the rate. */
  static final int CONNECTIONS = 512;

  private static final byte[] REQUEST =
      ("GET /orders/7 HTTP/1.1\r\nHost: 127.0.0.1\r\nUser-Agent: load\r\ntraceparent: "
              + StandardEntry.TRACE.toTraceparent()
              + "\r\n\r\n")
          .getBytes(UTF_8);

  record Round(long requests, double perSecond) {}

  private final Selector selector = Selector.open();
  private final ByteBuffer request = ByteBuffer.allocateDirect(REQUEST.length).put(REQUEST);
  private final ByteBuffer response = ByteBuffer.allocate(4096);

  @SuppressWarnings("UnnecessaryStringBuilder") // It collects the response.
  Callers(int port) throws IOException {
    for (int i = 0; i < CONNECTIONS; i++) {
      SocketChannel channel =
          SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      channel
          .configureBlocking(false)
          .register(selector, SelectionKey.OP_READ, new StringBuilder());
    }
  }

  /** Throws at the first request that fails. */
  @CanIgnoreReturnValue
  Round callFor(double seconds, int connections) throws IOException {
    long start = System.nanoTime();
    long answered = 0;
    for (SelectionKey key : selector.keys().stream().limit(connections).toList()) {
      send(key);
    }
    for (int open = connections; open > 0; selector.selectedKeys().clear()) {
      Bench.require(selector.select(60_000) > 0, "No response for a minute");
      boolean more = System.nanoTime() - start < seconds * 1e9;
      for (SelectionKey key : selector.selectedKeys()) {
        if (readsWholeResponse(key)) {
          answered++;
          if (more) {
            send(key);
          } else {
            open--;
          }
        }
      }
    }
    return new Round(answered, answered * 1e9 / (double) (System.nanoTime() - start));
  }

  @Override
  public void close() throws IOException {
    for (SelectionKey key : selector.keys()) {
      key.channel().close();
    }
    selector.close();
  }

  private void send(SelectionKey key) throws IOException {
    ((SocketChannel) key.channel()).write(request.clear());
  }

  private boolean readsWholeResponse(SelectionKey key) throws IOException {
    int length = ((SocketChannel) key.channel()).read(response.clear());
    Bench.require(length >= 0, "The service closed a connection");
    StringBuilder text =
        ((StringBuilder) key.attachment()).append(new String(response.array(), 0, length, UTF_8));
    Bench.require(text.length() < 12 || text.indexOf("HTTP/1.1 200") == 0, "A request failed");
    boolean whole = text.lastIndexOf("order 7") > 0;
    text.setLength(whole ? 0 : text.length());
    return whole;
  }
}
