package dev.sluice.http;

import static java.util.Objects.requireNonNull;

import dev.sluice.LogClient;
import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.InternalAccess;
import dev.sluice.internal.capture.ClientState;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.level.TraceShare;
import dev.sluice.internal.work.UrlMasker;
import dev.sluice.internal.work.WorkUnit;
import dev.sluice.internal.work.http.RequestLogger;
import dev.sluice.internal.work.http.RequestSettings;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Says how a server's requests are logged. Pass it to the server's adapter, or to {@code
 * WorkLogging}. Immutable and thread-safe.
 *
 * <p>Each request gets a context with a trace and a request id, and at its end one request entry,
 * under which Logs Explorer nests the entries logged in that context.
 */
public final class RequestLogging {
  static {
    InternalAccess.REQUEST_LOGGING.register(
        RequestLogging.class, logging -> logging.requests, RequestLogging::new);
  }

  private final RequestLogger requests;

  private RequestLogging(RequestLogger requests) {
    this.requests = requests;
  }

  /** Returns the default settings. */
  public static RequestLogging of(LogClient client) {
    return builder(client).build();
  }

  public static Builder builder(LogClient client) {
    return new Builder(InternalAccess.CLIENT.unwrap(client));
  }

  /**
   * Puts a field on the own entry of the request or the work that the context belongs to. The value
   * is copied now, and replaces an earlier one of that key. In a context without such work, or
   * after its end, nothing happens. It never throws.
   */
  public static void addField(
      @Nullable LogContext context, @Nullable String key, @Nullable Object value) {
    WorkUnit unit = context == null ? null : WorkUnit.of(context);
    if (unit != null) {
      unit.addField(key, value);
    }
  }

  /** Each setter refuses a bad value. */
  public static final class Builder {
    private final ClientState client;
    private final RequestSettings settings;

    private Builder(ClientState client) {
      this.client = client;
      this.settings = new RequestSettings(client.settings());
    }

    /** Sets the log of the request entries. Default: the client's name and {@code _requests}. */
    public Builder logName(String logName) {
      if (LogName.requireId("logName", logName).equals(client.settings().logId())) {
        throw Checks.refuse(
            "logName", "differ from the client's name, or entries will not nest", logName);
      }
      settings.logName = logName;
      return this;
    }

    /**
     * Sets whether request entries are written. Default: yes, except on Cloud Run, Cloud Functions
     * and App Engine, where the platform writes its own and the entries nest under that.
     */
    public Builder requestEntries(boolean requestEntries) {
      settings.requestEntries = requestEntries;
      return this;
    }

    /**
     * Adds paths that get no request entry, with or without the application's context path. In one,
     * {@code *} or {@code {name}} stands for a segment or a part of it, and {@code **} for any
     * number of segments.
     */
    public Builder skipPaths(String... paths) {
      settings.skipped = settings.skipped.plus("skipPaths", paths);
      return this;
    }

    /** Adds paths, likewise, whose request entry is written only if it is WARNING or worse. */
    public Builder failuresOnly(String... paths) {
      settings.failuresOnly = settings.failuresOnly.plus("failuresOnly", paths);
      return this;
    }

    /** Sets whether a request also logs an ordinary entry at its start. Default: false. */
    public Builder startEntry(boolean startEntry) {
      settings.startEntry = startEntry;
      return this;
    }

    /** Sets when a request that is still open gets an in-progress request entry. Default: 30 s. */
    public Builder inProgressAfter(Duration inProgressAfter) {
      settings.inProgressAfter = Checks.positive("inProgressAfter", inProgressAfter);
      return this;
    }

    /** Sets whether every entry of a request carries {@code httpRequest}. Default: false. */
    public Builder httpRequestOnEntries(boolean httpRequestOnEntries) {
      settings.httpRequestOnEntries = httpRequestOnEntries;
      return this;
    }

    /**
     * Buffers each request's latest 100 entries from DEBUG up: {@code debugOnFailure(DEBUG, 100)}.
     */
    public Builder debugOnFailure() {
      return debugOnFailure(Severity.DEBUG, 100);
    }

    /**
     * Buffers each request's latest entries below the level, and sends them if it logs an ERROR or
     * ends in 5xx. Calls down to {@code lowest} then cost about what enabled ones do.
     */
    public Builder debugOnFailure(Severity lowest, int maxEntries) {
      Checks.within("debugOnFailure's maxEntries", maxEntries, 1, 100_000);
      settings.bufferedSeverity = requireNonNull(lowest, "lowest");
      settings.bufferedEntries = maxEntries;
      return this;
    }

    /**
     * Keeps only this share of the requests that succeed, each with all its entries or with none.
     * One that fails, logs a WARNING or worse, is slow, or comes in a sampled trace is always kept.
     * Default: {@code LOG_SAMPLE_SUCCESSFUL}, or 1.
     */
    public Builder sampleSuccessful(double share) {
      settings.successfulShare = TraceShare.of("sampleSuccessful", share);
      return this;
    }

    /**
     * Sets from when on a request is slow, and so kept. Default: {@code LOG_SLOW_AFTER}, and at
     * most {@link #inProgressAfter}.
     */
    public Builder slowAfter(Duration slowAfter) {
      settings.slowAfter = Checks.positive("slowAfter", slowAfter);
      return this;
    }

    /**
     * Holds back the end of each response until the request's entries are delivered, or for this
     * long. For Cloud Run, which throttles the CPU once the response has ended. On Vert.x with
     * HTTP/2 the entries are sent at once, but nothing waits.
     */
    public Builder awaitDelivery(Duration timeLimit) {
      settings.awaitDelivery = Checks.positive("awaitDelivery", timeLimit);
      return this;
    }

    /**
     * Sets how many addresses at the right end of {@code X-Forwarded-For} were written by proxies
     * that you trust. The leftmost of those is the client's. Default: 0, which ignores the header.
     */
    public Builder trustedProxyHops(int hops) {
      Checks.within("trustedProxyHops", hops, 0, 100);
      settings.trustedProxyHops = hops;
      return this;
    }

    /** Sets whether those proxies write RFC 7239's {@code Forwarded} instead. Default: false. */
    public Builder forwardedHeader(boolean forwardedHeader) {
      settings.forwardedHeader = forwardedHeader;
      return this;
    }

    /** Copies a request header to a label on all the request's entries. Secrets are refused. */
    public Builder headerLabel(String header, String label) {
      if (UrlMasker.isSecretHeader(requireNonNull(header, "header"))) {
        throw Checks.refuse(
            "headerLabel", "not name a header that carries cookies or credentials", header);
      }
      settings.headerLabels =
          settings.headerLabels.with(requireNonNull(label, "label"), header).freeze();
      return this;
    }

    /** Adds query parameters to mask, beside {@code token}, {@code key} and the like. */
    public Builder maskQueryParameters(String... names) {
      settings.masker = settings.masker.plus(List.of(names));
      return this;
    }

    public RequestLogging build() {
      if (settings.forwardedHeader && settings.trustedProxyHops == 0) {
        throw new IllegalStateException("forwardedHeader needs trustedProxyHops of 1 or more");
      }
      return new RequestLogging(new RequestLogger(client, settings.copy()));
    }
  }
}
