package dev.sluice.servlet.internal;

import dev.sluice.CurrentContext;
import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.RequestLog;
import dev.sluice.internal.work.http.RequestLogger;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Begins a request's log at its first dispatch, and runs each dispatch in its context. */
public final class RequestFilter implements Filter {
  static final String EXCHANGE = ServletExchange.class.getName();

  private final RequestLogger requests;

  /** Those that may still get an error dispatch. */
  private final Set<ServletExchange> failing = ConcurrentHashMap.newKeySet();

  public RequestFilter(RequestLogger requests) {
    this.requests = requests;
  }

  public static LogContext contextOf(ServletRequest request) {
    return request.getAttribute(EXCHANGE) instanceof ServletExchange exchange
        ? exchange.context()
        : LogContext.empty();
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    if (!(request instanceof HttpServletRequest http
        && response instanceof HttpServletResponse answer)) {
      chain.doFilter(request, response);
      return;
    }
    ServletExchange exchange = exchangeOf(http, answer);
    CurrentContext.Scope scope = CurrentContext.use(exchange.joinSpan());
    try (scope) {
      if (exchange.isInDispatch()) { // A forward, or the filter's second place behind a tracer's.
        chain.doFilter(request, response);
      } else {
        dispatch(exchange, http, answer, chain);
      }
    }
  }

  @Override
  public void destroy() {
    failing.forEach(ServletExchange::end);
  }

  private ServletExchange exchangeOf(HttpServletRequest request, HttpServletResponse response) {
    if (request.getAttribute(EXCHANGE) instanceof ServletExchange begun) {
      return begun;
    }
    RequestLog log = requests.begin(new ServletIncoming(request), LogContext.empty());
    ServletExchange exchange = new ServletExchange(log, request, response, failing);
    request.setAttribute(EXCHANGE, exchange);
    return exchange;
  }

  private static void dispatch(
      ServletExchange exchange,
      HttpServletRequest request,
      HttpServletResponse response,
      FilterChain chain)
      throws IOException, ServletException {
    HttpServletResponse watched =
        WatchedResponse.isIn(response) ? response : new WatchedResponse(response, exchange);
    Throwable thrown = null;
    exchange.enterDispatch();
    try {
      chain.doFilter(new WatchedRequest(request, watched, exchange), watched);
    } catch (Throwable fault) {
      thrown = fault;
      throw fault;
    } finally {
      exchange.leaveDispatch(request, thrown);
    }
  }
}
