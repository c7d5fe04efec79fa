package dev.sluice.reactornetty;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.reactornetty.internal.ClientHooks;
import dev.sluice.reactornetty.internal.ServerHooks;
import reactor.netty.http.client.HttpClient;
import reactor.netty.http.server.HttpServer;
import reactor.netty.http.server.HttpServerRequest;

/** Gives a Reactor Netty server's requests their context and entry, and passes the context on. */
public final class ReactorNettyLogging {
  private ReactorNettyLogging() {}

  /** Like {@link #wrap(HttpServer, RequestLogging)}, with the default settings. */
  public static HttpServer wrap(HttpServer server, LogClient client) {
    return wrap(server, RequestLogging.of(client));
  }

  /**
   * Returns a server whose handlers are subscribed in their request's {@link LogContext}. It uses
   * the server's one {@code mapHandle} function; one that replaces it can restore the context with
   * {@link #contextOf}.
   */
  public static HttpServer wrap(HttpServer server, RequestLogging logging) {
    return ServerHooks.install(server, ClientAccess.requestsOf(logging));
  }

  /** Returns the request's context, for code outside a reactive chain; empty if it has none. */
  public static LogContext contextOf(HttpServerRequest request) {
    RequestLog log = ServerHooks.logOf(request);
    return log == null ? LogContext.empty() : log.context();
  }

  /** Returns a client that sends its subscriber's trace and request id, unless they are set. */
  public static HttpClient propagate(HttpClient client) {
    return ClientHooks.propagate(client);
  }

  /** Also logs each call when its response begins, or when it fails. */
  public static HttpClient propagate(HttpClient client, ReactiveLogger log) {
    return ClientHooks.log(propagate(client), requireNonNull(log, "log"));
  }
}
