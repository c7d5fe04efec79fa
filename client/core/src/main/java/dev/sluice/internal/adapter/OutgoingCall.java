package dev.sluice.internal.adapter;

import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.Measurements;
import dev.sluice.internal.request.Secrets;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Logs a call to another service as an entry of the request that made it. It has fields, not {@code
 * httpRequest}, which would make it look like a request of its own. The first end holds.
 */
public final class OutgoingCall {
  private final ReactiveLogger log;
  private final LogContext context;
  private final long startNanos = System.nanoTime();
  private final AtomicBoolean ended = new AtomicBoolean();
  private volatile String method = "";
  private volatile String url = "";

  public OutgoingCall(ReactiveLogger log, LogContext context) {
    this.log = log;
    this.context = context;
  }

  public void describe(String method, String url) {
    this.method = method;
    this.url = secrets().mask(url);
  }

  public void answered(int status) {
    end(status >= 500 ? Severity.WARNING : Severity.INFO, "status", status, String.valueOf(status));
  }

  public void failed(Throwable error) {
    end(
        Severity.WARNING,
        "error",
        secrets().mask(Text.clip(Text.of(error), Limits.NAME_BYTES)),
        "failed");
  }

  public void cancelled() {
    end(Severity.INFO, "aborted", true, "aborted");
  }

  private void end(Severity severity, String key, Object value, String outcome) {
    if (ended.compareAndSet(false, true)) {
      log.at(severity)
          .context(context)
          .field("method", method)
          .field("url", url)
          .field(key, value)
          .field("durationMs", Measurements.millisSince(startNanos))
          .log("call {} {} {}", method, url, outcome);
    }
  }

  private Secrets secrets() {
    RequestLog request = RequestLog.in(context);
    return request == null ? Secrets.USUAL : request.secrets();
  }
}
