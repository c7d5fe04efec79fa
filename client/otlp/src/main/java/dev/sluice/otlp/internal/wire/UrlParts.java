package dev.sluice.otlp.internal.wire;

/** A logged URL, which may be masked, cut or malformed. What it lacks is empty or zero. */
record UrlParts(String scheme, String host, int port, String path, String query) {
  static UrlParts of(String url) {
    int question = url.indexOf('?');
    String query = question < 0 ? "" : url.substring(question + 1);
    String rest = question < 0 ? url : url.substring(0, question);
    int schemeEnd = rest.startsWith("/") ? -1 : rest.indexOf("://");
    if (schemeEnd < 0) {
      return new UrlParts("", "", 0, rest, query);
    }
    int start = schemeEnd + "://".length();
    int slash = rest.indexOf('/', start);
    String authority = rest.substring(start, slash < 0 ? rest.length() : slash);
    int colon = authority.lastIndexOf(':');
    int port = colon < 0 ? 0 : portOf(authority.substring(colon + 1));
    String host =
        authority.substring(authority.lastIndexOf('@') + 1, port == 0 ? authority.length() : colon);
    boolean ipv6 = host.startsWith("[") && host.endsWith("]") && host.contains(":");
    return new UrlParts(
        rest.substring(0, schemeEnd),
        ipv6 ? host.substring(1, host.length() - 1) : host,
        port,
        slash < 0 ? "/" : rest.substring(slash),
        query);
  }

  private static int portOf(String digits) {
    boolean valid =
        !digits.isEmpty()
            && digits.length() <= 5
            && digits.chars().allMatch(digit -> digit >= '0' && digit <= '9');
    return valid ? Integer.parseInt(digits) : 0;
  }
}
