package dev.sluice.internal.work.http;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.entry.ChangeLabels;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.work.Propagation;
import dev.sluice.internal.work.WorkLogger;

/** Begins the log of each request: reads who sent what, and makes its context. */
public final class RequestLogger {
  private final RequestSettings settings;
  private final WorkLogger logger;

  public RequestLogger(ClientState client, RequestSettings settings) {
    this.settings = settings;
    this.logger = new WorkLogger(client, settings, "http");
  }

  /** The adapter must see to it that the result is ended, whatever becomes of the request. */
  public RequestLog begin(Incoming request, LogContext outer) {
    RequestHead head = RequestHead.read(request, settings);
    LogContext context = Propagation.read(outer, request::headers);
    for (int i = 0; i < settings.headerLabels.size(); i++) {
      String value = request.header(settings.headerLabels.value(i));
      if (value != null) {
        context = withLabel(context, settings.headerLabels.key(i), settings.masker.mask(value));
      }
    }
    if (settings.httpRequestOnEntries || outer.httpRequest() != null) {
      context =
          context.withHttpRequest(
              settings.httpRequestOnEntries ? head.describe(settings.masker).build() : null);
    }
    return new RequestLog(logger, settings, head, request.basePath(), context);
  }

  private static LogContext withLabel(LogContext context, String key, String value) {
    return Text.fits(value, Limits.NAME_BYTES)
        ? context.withLabel(key, value)
        : context
            .withLabel(key, Text.clip(value, Limits.NAME_BYTES))
            .withLabel(ChangeLabels.TRUNCATED, "true");
  }
}
