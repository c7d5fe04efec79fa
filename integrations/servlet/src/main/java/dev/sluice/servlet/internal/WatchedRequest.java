package dev.sluice.servlet.internal;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

/** Notices when the request goes asynchronous, and keeps that work in its context. */
final class WatchedRequest extends HttpServletRequestWrapper {
  private final ServletResponse response;
  private final ServletExchange exchange;

  WatchedRequest(HttpServletRequest request, ServletResponse response, ServletExchange exchange) {
    super(request);
    this.response = response;
    this.exchange = exchange;
  }

  @Override
  public AsyncContext startAsync() {
    return exchange.watch(super.startAsync(), response);
  }

  @Override
  public AsyncContext startAsync(ServletRequest request, ServletResponse answer) {
    return exchange.watch(super.startAsync(request, answer), response);
  }

  @Override
  public AsyncContext getAsyncContext() {
    AsyncContext started = super.getAsyncContext();
    return started == null ? started : exchange.watch(started, response);
  }
}
