package dev.sluice.internal.adapter;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.capture.Capture;
import dev.sluice.internal.capture.HeldEntries;
import dev.sluice.internal.capture.LoggerState;
import dev.sluice.internal.capture.RequestScope;
import dev.sluice.internal.entry.LogName;
import dev.sluice.internal.entry.Marks;
import dev.sluice.internal.request.Forwarding;
import dev.sluice.internal.request.RequestSettings;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import reactor.util.context.Context;

/** Starts the log of each request: reads who sent what, and makes its context. */
public final class Requests {
  private static final String TOPIC = "http";

  /** Leaves room to add the head. */
  private static final long MOST_BODY_BYTES = Long.MAX_VALUE / 2;

  final RequestSettings settings;
  final LoggerState source;
  final LoggerState requestEntries;
  private final Capture capture;
  private final long queueBytes;
  private final AtomicBoolean warnedThatNothingWaits = new AtomicBoolean();

  public Requests(Capture capture, RequestSettings settings) {

    this.settings = settings;
    this.source = LoggerState.of(capture, TOPIC).under(capture.levels().gateForRequests(TOPIC));
    this.requestEntries =
        source.toLog(new LogName(null, LogName.requireId("logName", settings.logName)));
    this.capture = capture;
    this.queueBytes = capture.deliveries().smallestQueueBytes();
    if (settings.heldSeverity != null) {
      capture.levels().letContextsAskFor(settings.heldSeverity);
    }
  }

  public static Requests of(RequestLogging logging) {
    return InternalAccess.REQUESTS.of(logging);
  }

  Capture capture() {
    return capture;
  }

  void warnThatNothingWaits(String server) {
    if (warnedThatNothingWaits.compareAndSet(false, true)) {
      capture
          .deliveries()
          .report(
              "On "
                  + server
                  + ", awaitDelivery sends a request's entries at once, but the response does not wait: that would delay all requests on its connection. To wait, end the response after client.flush(), or serve HTTP/1.1.");
    }
  }

  /** The adapter must see to it that the result is ended, whatever becomes of the request. */
  public RequestLog begin(Incoming request, LogContext outer) {
    String target = withoutOrigin(request.target());
    int query = target.indexOf('?');
    String path = query < 0 ? target : target.substring(0, query);
    HttpRequestInfo info;
    try {
      info = describe(request, target);
    } catch (RuntimeException | LinkageError fault) {
      // A framework that cannot tell some detail costs neither the request nor its entry.
      info =
          HttpRequestInfo.builder()
              .method(request.method())
              .url(settings.secrets.mask(target))
              .build();
    }

    LogContext fromHeaders = Propagation.read(outer, request::headers);
    LogContext context = capture.contextSources().inCurrentSpan(fromHeaders, Context.empty());
    TraceContext span =
        Objects.equals(context.trace(), fromHeaders.trace()) ? null : context.trace();
    for (int i = 0; i < settings.headerLabels.size(); i++) {
      String value = request.header(settings.headerLabels.value(i));
      if (value != null) {
        context = withLabel(context, settings.headerLabels.key(i), settings.secrets.mask(value));
      }
    }
    HeldEntries held =
        settings.heldSeverity == null
            ? null
            : new HeldEntries(
                capture.deliveries(), queueBytes, settings.heldSeverity, settings.heldEntries);
    RequestScope scope = new RequestScope(info, context.trace(), held);
    if (span != null) {
      scope.adopt(span);
    }
    return new RequestLog(this, path, request.basePath(), context, scope, declaredLength(request));
  }

  private static LogContext withLabel(LogContext context, String key, String value) {
    return Text.fits(value, Limits.NAME_BYTES)
        ? context.withLabel(key, value)
        : context
            .withLabel(key, Text.clip(value, Limits.NAME_BYTES))
            .withLabel(Marks.TRUNCATED, "true");
  }

  private HttpRequestInfo describe(Incoming request, String target) {
    Forwarding forwarding = forwardingOf(request);
    String authority = request.authority();
    String referer = request.header("referer");
    String url =
        authority == null || !target.startsWith("/")
            ? target
            : requireNonNullElse(forwarding.scheme(), request.scheme())
                + "://"
                + authority
                + target;
    return HttpRequestInfo.builder()
        .method(request.method())
        .url(settings.secrets.mask(url))
        .protocol(request.protocol())
        .requestBytes(
            request.headerBytes()
                + request.method().length()
                + target.length()
                + HeaderSizes.REQUEST_LINE)
        .userAgent(request.header("user-agent"))
        .referer(referer == null ? null : settings.secrets.mask(referer))
        .remoteIp(forwarding.clientIp() != null ? forwarding.clientIp() : request.remoteIp())
        .serverIp(request.serverIp())
        .build();
  }

  private Forwarding forwardingOf(Incoming request) {
    int hops = settings.trustedProxyHops;
    if (hops == 0) {
      return Forwarding.NONE;
    }
    return settings.forwardedHeader
        ? Forwarding.ofForwarded(request.headers("forwarded"), hops)
        : Forwarding.ofXForwarded(
            request.headers("x-forwarded-for"), request.header("x-forwarded-proto"), hops);
  }

  /** A client that talks to a proxy sends the whole URL as the target. */
  private static String withoutOrigin(String target) {
    int scheme = target.startsWith("/") ? -1 : target.indexOf("://");
    if (scheme < 0) {
      return target;
    }
    int path = target.indexOf('/', scheme + "://".length());
    return path < 0 ? "/" : target.substring(path);
  }

  private static long declaredLength(Incoming request) {
    String length = request.header("content-length");
    try {
      return length == null ? 0 : Math.max(0, Math.min(Long.parseLong(length), MOST_BODY_BYTES));
    } catch (NumberFormatException notOursToJudge) {
      return 0;
    }
  }
}
