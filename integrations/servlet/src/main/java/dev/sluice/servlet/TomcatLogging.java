package dev.sluice.servlet;

import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.servlet.internal.TomcatRefusals;
import org.apache.catalina.Valve;

/**
 * Logs the requests that Tomcat refuses before the {@linkplain ServletLogging filter} can see them.
 */
public final class TomcatLogging {
  private TomcatLogging() {}

  /** Returns a valve for Tomcat's engine. */
  public static Valve refusals(RequestLogging logging) {
    return new TomcatRefusals(ClientAccess.requestsOf(logging));
  }
}
