package dev.sluice.webflux;

import static java.util.Objects.requireNonNull;

import dev.sluice.ReactiveLogger;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.adapter.Library;
import dev.sluice.webflux.internal.ClientFilter;
import dev.sluice.webflux.internal.Handling;
import dev.sluice.webflux.internal.RequestFilter;
import org.springframework.http.server.reactive.HttpHandlerDecoratorFactory;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;

/**
 * Gives WebFlux requests their context and entry, and passes the context on. Declare both the
 * {@link #decorator} and the {@link #filter} as beans; a request still gets one entry.
 */
public final class WebFluxLogging {
  private WebFluxLogging() {}

  /** Returns a filter of the highest precedence. It also puts the route on the request entry. */
  public static WebFilter filter(RequestLogging logging) {
    Library.require(Library.SPRING, Library.REACTOR_NETTY);
    return new RequestFilter(ClientAccess.requestsOf(logging));
  }

  /** Returns a decorator that gives the context to error handlers and to all filters too. */
  public static HttpHandlerDecoratorFactory decorator(RequestLogging logging) {
    Library.require(Library.SPRING, Library.REACTOR_NETTY);
    return Handling.decorator(ClientAccess.requestsOf(logging));
  }

  /** Returns the context that the filter saw, for code outside a reactive chain; else empty. */
  public static LogContext contextOf(ServerWebExchange exchange) {
    return exchange.getAttributeOrDefault(RequestFilter.CONTEXT_ATTRIBUTE, LogContext.empty());
  }

  /** Returns a {@code WebClient} filter that sends the subscriber's trace and request id. */
  public static ExchangeFilterFunction propagate() {
    return new ClientFilter(null);
  }

  /** Also logs each call when its response begins, or when it fails. */
  public static ExchangeFilterFunction propagate(ReactiveLogger log) {
    return new ClientFilter(requireNonNull(log, "log"));
  }
}
