package dev.sluice.servlet.internal;

import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads no parameter, which would consume a form's body. */
record ServletIncoming(HttpServletRequest request) implements Incoming {
  @Override
  public String method() {
    return target().isEmpty() ? "" : Objects.toString(request.getMethod(), "");
  }

  /** A request that the container has refused comes only as the dispatch to its error page. */
  @Override
  public String target() {
    Object original = request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI);
    String path = Objects.toString(original != null ? original : request.getRequestURI(), "");
    return request.getQueryString() == null ? path : path + "?" + request.getQueryString();
  }

  @Override
  public String basePath() {
    return Objects.toString(request.getContextPath(), "");
  }

  @Override
  public String scheme() {
    return Objects.toString(request.getScheme(), "http"); // Tomcat has none for a broken request.
  }

  @Override
  public String protocol() {
    return request.getProtocol();
  }

  @Override
  public @Nullable String authority() {
    String host = header("host");
    return host != null || request.getServerName() == null
        ? host
        : request.getServerName() + ":" + request.getServerPort();
  }

  @Override
  public List<String> headers(String name) {
    return listOf(request.getHeaders(name));
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeader(name);
  }

  @Override
  public long headerBytes() {
    long bytes = 0;
    for (String name : Set.copyOf(listOf(request.getHeaderNames()))) {
      for (String value : headers(name)) {
        bytes += HeaderSizes.of(name, value);
      }
    }
    return bytes;
  }

  @Override
  public @Nullable String remoteIp() {
    return withoutBrackets(request.getRemoteAddr());
  }

  @Override
  public @Nullable String serverIp() {
    return withoutBrackets(request.getLocalAddr());
  }

  /** Jetty writes an IPv6 address as a URL would. */
  static @Nullable String withoutBrackets(@Nullable String address) {
    return address != null && address.startsWith("[")
        ? address.substring(1, address.length() - 1)
        : address;
  }

  /** A header that Tomcat stopped reading has no value. */
  private static List<String> listOf(@Nullable Enumeration<String> values) {
    return values == null
        ? List.of()
        : Collections.list(values).stream().filter(Objects::nonNull).toList();
  }
}
