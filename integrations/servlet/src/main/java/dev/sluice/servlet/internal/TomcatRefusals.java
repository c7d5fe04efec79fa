package dev.sluice.servlet.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLogger;
import jakarta.servlet.ServletException;
import java.io.IOException;
import org.apache.catalina.AccessLog;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;

/** Tomcat tells its access logs of each response, also of one that no filter has seen. */
public final class TomcatRefusals extends ValveBase implements AccessLog {
  private final RequestLogger requests;

  public TomcatRefusals(RequestLogger requests) {
    super(true);
    this.requests = requests;
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    getNext().invoke(request, response);
  }

  @Override
  public void log(Request request, Response response, long nanos) {
    if (response.getStatus() >= 400 && request.getAttribute(RequestFilter.EXCHANGE) == null) {
      requests
          .begin(new ServletIncoming(request), LogContext.empty())
          .finish(
              new Progress(
                  response.getStatus(),
                  0,
                  HeaderSizes.STATUS_LINE + response.getBytesWritten(false)));
    }
  }

  @Override
  public void setRequestAttributesEnabled(boolean enabled) {}

  @Override
  public boolean getRequestAttributesEnabled() {
    return false;
  }
}
