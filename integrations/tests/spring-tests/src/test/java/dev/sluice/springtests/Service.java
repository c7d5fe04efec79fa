package dev.sluice.springtests;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;

/** Keeps the last request's headers. It echoes the request id, or at {@code /own} has its own. */
final class Service implements AutoCloseable {
  private final HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);

  volatile Headers received;

  Service() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          received = exchange.getRequestHeaders();
          boolean own = exchange.getRequestURI().getPath().equals("/own");
          String id = own ? "the-services" : received.getFirst("X-Request-Id");
          if (id != null) {
            exchange.getResponseHeaders().add("X-Request-Id", id);
          }
          exchange.sendResponseHeaders(204, -1);
          exchange.close();
        });
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
