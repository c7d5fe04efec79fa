package dev.sluice.servlet.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import dev.sluice.internal.work.http.Progress;
import dev.sluice.internal.work.http.RequestLogger;
import java.util.List;
import java.util.Objects;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.jspecify.annotations.Nullable;

/** Jetty tells its request log of each response, also of one that no filter has seen. */
public record JettyRefusals(RequestLogger requests) implements RequestLog {
  public static void install(Server server, RequestLogger requests) {
    RequestLog own = server.getRequestLog();
    RequestLog ours = new JettyRefusals(requests);
    server.setRequestLog(own == null ? ours : new RequestLog.Collection(own, ours));
  }

  @Override
  public void log(Request request, Response response) {
    if (response.getStatus() >= 400 && request.getAttribute(RequestFilter.EXCHANGE) == null) {
      requests
          .begin(new Refused(request), LogContext.empty())
          .finish(
              new Progress(
                  response.getStatus(),
                  0,
                  HeaderSizes.STATUS_LINE + Response.getContentBytesWritten(response)));
    }
  }

  private record Refused(Request request) implements Incoming {
    @Override
    public String method() {
      return isMadeUp() ? "" : request.getMethod();
    }

    @Override
    public String target() {
      return isMadeUp() ? "" : Objects.toString(request.getHttpURI().getPathQuery(), "");
    }

    @Override
    public String scheme() {
      return request.isSecure() ? "https" : "http";
    }

    @Override
    public @Nullable String protocol() {
      return isMadeUp() ? null : request.getConnectionMetaData().getProtocol();
    }

    @Override
    public List<String> headers(String name) {
      return request.getHeaders().getValuesList(name);
    }

    @Override
    public long headerBytes() {
      return request.getHeaders().stream()
          .mapToLong(header -> HeaderSizes.of(header.getName(), String.valueOf(header.getValue())))
          .sum();
    }

    @Override
    public @Nullable String remoteIp() {
      return Incoming.ipOf(request.getConnectionMetaData().getRemoteSocketAddress());
    }

    @Override
    public @Nullable String serverIp() {
      return Incoming.ipOf(request.getConnectionMetaData().getLocalSocketAddress());
    }

    /** Jetty puts such paths in place of one that it could not read. */
    private boolean isMadeUp() {
      return List.of("/badMessage", "/badURI")
          .contains(String.valueOf(request.getHttpURI().getPath()));
    }
  }
}
