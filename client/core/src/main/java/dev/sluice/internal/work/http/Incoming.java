package dev.sluice.internal.work.http;

import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A request as a framework presents it. It is read once, at the request's start. */
public interface Incoming {
  String method();

  /** Returns the request target as it was sent: path and query, still encoded. */
  String target();

  /** Returns the start of the path that all of the application's mappings lie under, if any. */
  default String basePath() {
    return "";
  }

  String scheme();

  /** Returns text such as {@code HTTP/1.1}, or null if the framework does not tell. */
  @Nullable String protocol();

  /** Returns the {@code Host} header or what stands for it. */
  default @Nullable String authority() {
    return header("host");
  }

  /** Returns all the values of a header, whose name ignores case. */
  List<String> headers(String name);

  /** Returns the first value. Most headers that are asked for are absent, so be quick at that. */
  default @Nullable String header(String name) {
    List<String> values = headers(name);
    return values.isEmpty() ? null : values.get(0);
  }

  /** Returns all the values, with commas between them. */
  default @Nullable String joinedHeader(String name) {
    String first = header(name);
    List<String> values = first == null ? List.of() : headers(name);
    return values.size() < 2 ? first : String.join(",", values);
  }

  /** Returns the length of all header lines, as by {@link HeaderSizes}, or -1 to count no head. */
  long headerBytes();

  @Nullable String remoteIp();

  @Nullable String serverIp();

  static @Nullable String ipOf(@Nullable SocketAddress address) {
    if (!(address instanceof InetSocketAddress socket)) {
      return null;
    }
    return socket.isUnresolved() ? socket.getHostString() : socket.getAddress().getHostAddress();
  }
}
