package dev.sluice.servlet;

import dev.sluice.LogClient;
import dev.sluice.context.LogContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.servlet.internal.RequestFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;

/**
 * Gives servlet requests their context and entry. A plain {@code log(...)} and a bridged line find
 * the context on the threads that the container runs the request on.
 */
public final class ServletLogging {
  private ServletLogging() {}

  /** Like {@link #filter(RequestLogging)}, with the default settings. */
  public static Filter filter(LogClient client) {
    return filter(RequestLogging.of(client));
  }

  /**
   * Returns the filter. Register it first, with support for async, for all paths and for the
   * dispatches {@code REQUEST}, {@code ASYNC} and {@code ERROR}.
   */
  public static Filter filter(RequestLogging logging) {
    return new RequestFilter(ClientAccess.requestsOf(logging));
  }

  /** Returns the request's context, for work on other threads; empty if the filter has not run. */
  public static LogContext contextOf(ServletRequest request) {
    return RequestFilter.contextOf(request);
  }
}
