package dev.sluice.webflux.internal;

import dev.sluice.internal.work.http.HeaderSizes;
import dev.sluice.internal.work.http.Incoming;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;

/** Reads headers with {@code forEach}, whose signature Spring 6 and 7 have in common. */
record SpringIncoming(ServerHttpRequest request) implements Incoming {
  static long sizeOf(HttpHeaders headers) {
    LongAdder bytes = new LongAdder();
    headers.forEach(
        (name, values) -> values.forEach(value -> bytes.add(HeaderSizes.of(name, value))));
    return bytes.sum();
  }

  @Override
  public String method() {
    return request.getMethod().name();
  }

  @Override
  public String target() {
    String query = request.getURI().getRawQuery();
    return request.getURI().getRawPath() + (query == null ? "" : "?" + query);
  }

  @Override
  public String basePath() {
    return request.getPath().contextPath().value();
  }

  @Override
  public String scheme() {
    return String.valueOf(request.getURI().getScheme());
  }

  @Override
  public @Nullable String protocol() {
    return null;
  }

  @Override
  public @Nullable String authority() {
    return request.getURI().getRawAuthority();
  }

  @Override
  public List<String> headers(String name) {
    List<String> found = new ArrayList<>();
    request
        .getHeaders()
        .forEach((key, values) -> found.addAll(key.equalsIgnoreCase(name) ? values : List.of()));
    return found;
  }

  @Override
  public @Nullable String header(String name) {
    return request.getHeaders().getFirst(name);
  }

  @Override
  public long headerBytes() {
    return sizeOf(request.getHeaders());
  }

  @Override
  public @Nullable String remoteIp() {
    return Incoming.ipOf(request.getRemoteAddress());
  }

  @Override
  public @Nullable String serverIp() {
    return Incoming.ipOf(request.getLocalAddress());
  }
}
