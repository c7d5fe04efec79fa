package dev.sluice.internal.work.http;

import dev.sluice.EntryBuilder;
import dev.sluice.ReactiveLogger;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.internal.config.Nanos;
import dev.sluice.internal.work.ErrorField;
import dev.sluice.internal.work.WorkUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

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
    this.url = WorkUnit.maskerIn(context).mask(url);
  }

  public void answered(int status) {
    end(
        status >= 500 ? Severity.WARNING : Severity.INFO,
        entry -> entry.field("status", status),
        String.valueOf(status));
  }

  public void failed(Throwable error) {
    end(
        Severity.WARNING,
        entry -> ErrorField.put(entry, error, WorkUnit.maskerIn(context)),
        "failed");
  }

  public void cancelled() {
    end(Severity.INFO, entry -> entry.field("aborted", true), "aborted");
  }

  private void end(Severity severity, Consumer<EntryBuilder> result, String outcome) {
    if (ended.compareAndSet(false, true)) {
      EntryBuilder entry =
          log.at(severity).context(context).field("method", method).field("url", url);
      result.accept(entry);
      entry
          .field("durationMs", Nanos.millisSince(startNanos))
          .log("call {} {} {}", method, url, outcome);
    }
  }
}
