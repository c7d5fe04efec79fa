package dev.sluice.emulator.internal.page;

import static java.net.HttpURLConnection.HTTP_BAD_METHOD;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_INTERNAL_ERROR;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.gson.Gson;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's files and its {@link Api} on loopback. No request changes anything. */
public final class PageServer implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /**
   * A site can point its own name at loopback, but cannot send these. A tunnel changes the port.
   */
  private static final Pattern OWN_HOST =
      Pattern.compile("(?i)(127\\.0\\.0\\.1|localhost|\\[::1])(:[0-9]{1,5})?");

  private static final Pattern FILE = Pattern.compile("/([a-z-]+\\.(html|css|js|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

  /** With Trusted Types and no policy, the browser refuses to parse any string as markup. */
  private static final Map<String, String> HEADERS =
      Map.of(
          "Content-Security-Policy",
          "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
              + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
              + "require-trusted-types-for 'script'; trusted-types 'none'",
          "Cross-Origin-Opener-Policy",
          "same-origin",
          "Cross-Origin-Resource-Policy",
          "same-origin",
          "X-Content-Type-Options",
          "nosniff",
          "Referrer-Policy",
          "no-referrer",
          "Cache-Control",
          "no-store",
          "Allow",
          "GET, HEAD");

  private static final Gson GSON = new Gson();

  private record Response(int status, String type, String body) {
    static Response json(int status, Object value) {
      return new Response(status, "application/json", GSON.toJson(value));
    }
  }

  private final HttpServer server;
  private final Api api;
  private final ExecutorService handlers = Executors.newCachedThreadPool();

  private PageServer(HttpServer server, Api api) {
    this.server = server;
    this.api = api;
  }

  /**
   * Starts listening.
   *
   * @param environment the variables that an empty page tells its reader to set
   * @throws UncheckedIOException if the port is taken
   */
  @SuppressWarnings("AddressSelection") // A literal address, which the page's address repeats.
  public static PageServer start(int port, EntryIndex index, Map<String, String> environment) {
    try {
      HttpServer server = HttpServer.create(new InetSocketAddress(HOST, port), 0);
      PageServer page = new PageServer(server, new Api(index, environment));
      server.setExecutor(page.handlers);
      server.createContext("/", page::handle);
      server.start();
      return page;
    } catch (IOException failure) {
      throw new UncheckedIOException("Cannot serve the page on " + HOST + ":" + port, failure);
    }
  }

  public URI address() {
    return URI.create("http://" + HOST + ":" + server.getAddress().getPort() + "/");
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      Response response;
      try {
        response = respond(exchange);
      } catch (Refusal refusal) {
        response = Response.json(refusal.status(), refusal.body());
      } catch (RuntimeException bug) {
        response =
            Response.json(HTTP_INTERNAL_ERROR, Map.of("error", "The emulator failed: " + bug));
      }
      HEADERS.forEach(exchange.getResponseHeaders()::set);
      exchange.getResponseHeaders().set("Emulator-Run", api.run());
      exchange.getResponseHeaders().set("Content-Type", response.type() + "; charset=utf-8");
      if (exchange.getRequestMethod().equals("HEAD")) {
        exchange.sendResponseHeaders(response.status(), -1);
      } else {
        byte[] body = response.body().getBytes(UTF_8);
        exchange.sendResponseHeaders(response.status(), body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  private Response respond(HttpExchange exchange) throws IOException {
    Headers headers = exchange.getRequestHeaders();
    List<String> hosts = headers.getOrDefault("Host", List.of());
    if (hosts.size() != 1 || !OWN_HOST.matcher(hosts.get(0)).matches()) {
      throw new Refusal(HTTP_FORBIDDEN, "The Host header must name 127.0.0.1 or localhost");
    }
    if (!Set.of("GET", "HEAD").contains(exchange.getRequestMethod())) {
      throw new Refusal(HTTP_BAD_METHOD, "Only GET and HEAD are served");
    }
    String path = exchange.getRequestURI().getRawPath();
    if (!path.startsWith("/api/")) {
      return file(path.equals("/") ? "/index.html" : path);
    }
    // Another site could not read an answer, but could learn from how long a search takes.
    if (!Set.of("same-origin", "none")
        .containsAll(headers.getOrDefault("Sec-Fetch-Site", List.of()))) {
      throw new Refusal(HTTP_FORBIDDEN, "Other sites may not search the entries");
    }
    return Response.json(
        HTTP_OK,
        api.answer(path.substring("/api/".length()), new Parameters(exchange.getRequestURI())));
  }

  private static Response file(String path) throws IOException {
    Matcher name = FILE.matcher(path);
    try (InputStream content =
        name.matches() ? PageServer.class.getResourceAsStream(name.group(1)) : null) {
      if (content == null) {
        throw new Refusal(HTTP_NOT_FOUND, "There is no " + path);
      }
      return new Response(
          HTTP_OK,
          requireNonNull(TYPES.get(name.group(2))),
          new String(content.readAllBytes(), UTF_8));
    }
  }
}
