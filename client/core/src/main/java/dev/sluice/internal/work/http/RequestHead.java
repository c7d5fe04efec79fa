package dev.sluice.internal.work.http;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.context.HttpRequestInfo;
import dev.sluice.internal.work.UrlMasker;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a request at its start, in the framework's own strings. They are joined and
 * masked only for an entry.
 *
 * @param target path and query
 * @param bytes of the request line and the headers
 * @param declaredBodyBytes the {@code Content-Length}, or zero
 */
record RequestHead(
    String method,
    String target,
    String scheme,
    @Nullable String authority,
    @Nullable String protocol,
    long bytes,
    long declaredBodyBytes,
    @Nullable String userAgent,
    @Nullable String referer,
    @Nullable String remoteIp,
    @Nullable String serverIp) {
  /** Leaves room to add the head. */
  private static final long MOST_BODY_BYTES = Long.MAX_VALUE / 2;

  static RequestHead read(Incoming request, RequestSettings settings) {
    String method = request.method();
    String target = withoutOrigin(request.target());
    try {
      Forwarding forwarding = Forwarding.of(request, settings);
      long headerBytes = request.headerBytes();
      return new RequestHead(
          method,
          target,
          requireNonNullElse(forwarding.scheme(), request.scheme()),
          request.authority(),
          request.protocol(),
          headerBytes < 0
              ? 0
              : headerBytes + method.length() + target.length() + HeaderSizes.REQUEST_LINE,
          declaredLength(request),
          request.header("user-agent"),
          request.header("referer"),
          forwarding.clientIp() != null ? forwarding.clientIp() : request.remoteIp(),
          request.serverIp());
    } catch (RuntimeException | LinkageError fault) {
      // A framework that cannot tell some detail costs neither the request nor its entry.
      return new RequestHead(method, target, "", null, null, 0, 0, null, null, null, null);
    }
  }

  String path() {
    int query = target.indexOf('?');
    return query < 0 ? target : target.substring(0, query);
  }

  HttpRequestInfo.Builder describe(UrlMasker masker) {
    String url =
        authority == null || !target.startsWith("/") ? target : scheme + "://" + authority + target;
    return HttpRequestInfo.builder()
        .method(method)
        .url(masker.mask(url))
        .protocol(protocol)
        .requestBytes(bytes)
        .userAgent(userAgent)
        .referer(referer == null ? null : masker.mask(referer))
        .remoteIp(remoteIp)
        .serverIp(serverIp);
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
