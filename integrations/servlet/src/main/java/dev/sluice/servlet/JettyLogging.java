package dev.sluice.servlet;

import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.servlet.internal.JettyRefusals;
import org.eclipse.jetty.server.Server;

/**
 * Logs the requests that Jetty refuses before the {@linkplain ServletLogging filter} can see them.
 */
public final class JettyLogging {
  private JettyLogging() {}

  /** Adds to the server's request log, so call it after setting one of your own. */
  public static void logRefusals(Server server, RequestLogging logging) {
    JettyRefusals.install(server, ClientAccess.requestsOf(logging));
  }
}
