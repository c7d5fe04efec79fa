package dev.sluice.internal.work.http;

import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.TraceHeaders;
import dev.sluice.internal.work.WorkLogger;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Begins the log of each request: reads who sent what, and makes its context. */
public final class RequestLogger {
  private final ClientState client;
  private final RequestSettings settings;
  private final WorkLogger logger;

  public RequestLogger(ClientState client, RequestSettings settings) {
    this.client = client;
    this.settings = settings;
    this.logger = new WorkLogger(client, settings, "http");
  }

  /** The adapter must see to it that the result is ended, whatever becomes of the request. */
  public RequestLog begin(Incoming request, LogContext outer) {
    RequestHead head = RequestHead.read(request, settings);
    Function<String, @Nullable String> headers = request::joinedHeader;
    TraceContext trace = TraceHeaders.read(headers);
    LogContext context =
        logger.withHeaderLabels(
            outer
                .withTrace(trace != null ? trace : TraceContext.random())
                .withRequestId(Propagation.requestId(headers, null)),
            request::header);
    if (settings.httpRequestOnEntries || outer.httpRequest() != null) {
      context =
          context.withHttpRequest(
              settings.httpRequestOnEntries ? head.describe(settings.masker).build() : null);
    }
    RequestLog log = new RequestLog(logger, settings, head, request.basePath(), context);
    PushHeaders.addFields(request, log);
    return log;
  }

  /** Returns the logger for messages and jobs under the same settings. */
  public WorkLogger forNamedWork() {
    return new WorkLogger(client, settings, "work");
  }
}
