package dev.sluice.servlet.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.RequestLog;
import dev.sluice.internal.adapter.Requests;
import dev.sluice.micrometer.internal.CurrentContext;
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
  static final String EXCHANGE = Exchange.class.getName();

  private final Requests requests;

  /** Those that may still get an error dispatch. */
  private final Set<Exchange> failing = ConcurrentHashMap.newKeySet();

  public RequestFilter(Requests requests) {
    this.requests = requests;
  }

  public static LogContext contextOf(ServletRequest request) {
    return request.getAttribute(EXCHANGE) instanceof Exchange exchange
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
    Exchange exchange = exchangeOf(http, answer);
    LogContext outer = CurrentContext.set(exchange.joinSpan());
    try {
      if (exchange.isInDispatch()) { // A forward, or the filter's second place behind a tracer's.
        chain.doFilter(request, response);
      } else {
        dispatch(exchange, http, answer, chain);
      }
    } finally {
      CurrentContext.set(outer);
    }
  }

  @Override
  public void destroy() {
    failing.forEach(Exchange::end);
  }

  private Exchange exchangeOf(HttpServletRequest request, HttpServletResponse response) {
    if (request.getAttribute(EXCHANGE) instanceof Exchange begun) {
      return begun;
    }
    RequestLog log = requests.begin(new ServletIncoming(request), LogContext.empty());
    Exchange exchange = new Exchange(log, request, response, failing);
    request.setAttribute(EXCHANGE, exchange);
    return exchange;
  }

  private static void dispatch(
      Exchange exchange,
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
