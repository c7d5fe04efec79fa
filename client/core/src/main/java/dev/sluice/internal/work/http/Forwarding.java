package dev.sluice.internal.work.http;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What trusted proxies say of a request. Hops count from the right, since the client can write
 * whatever stands left of their part.
 */
record Forwarding(@Nullable String clientIp, @Nullable String scheme) {
  private static final Forwarding NONE = new Forwarding(null, null);

  private static final Pattern ADDRESS =
      Pattern.compile(
          "(\\d{1,3}(?:\\.\\d{1,3}){3})(?::[\\w.-]{1,32})?"
              + "|\\[([\\p{XDigit}:.]{2,45})(?:%[\\w.-]{1,32})?](?::[\\w.-]{1,32})?"
              + "|(\\p{XDigit}{0,4}:\\p{XDigit}{0,4}:[\\p{XDigit}:.]{0,41})");

  static Forwarding of(Incoming request, RequestSettings settings) {
    int hops = settings.trustedProxyHops;
    if (hops == 0) {
      return NONE;
    }
    return settings.forwardedHeader
        ? ofForwarded(request.headers("forwarded"), hops)
        : of(hop(request.headers("x-forwarded-for"), hops), request.header("x-forwarded-proto"));
  }

  /**
   * Reads RFC 7239's header. It splits at each comma, so that a client's open quote swallows
   * nothing.
   */
  private static Forwarding ofForwarded(List<String> headers, int hops) {
    String client = "";
    String proto = null;
    for (String pair : hop(headers, hops).split(";", -1)) {
      String[] parts = pair.replace("\"", "").strip().split("=", 2);
      if (parts.length == 2) {
        client = parts[0].equalsIgnoreCase("for") ? parts[1] : client;
        proto = parts[0].equalsIgnoreCase("proto") ? parts[1] : proto;
      }
    }
    return of(client, proto);
  }

  private static String hop(List<String> headers, int hops) {
    String[] all = String.join(",", headers).split(",", -1);
    return all[Math.max(0, all.length - hops)].strip();
  }

  private static Forwarding of(String node, @Nullable String proto) {
    Matcher address = ADDRESS.matcher(node);
    String ip = null;
    for (int form = 1; ip == null && form <= 3 && address.matches(); form++) {
      ip = address.group(form);
    }
    return new Forwarding(ip, "http".equals(proto) || "https".equals(proto) ? proto : null);
  }
}
