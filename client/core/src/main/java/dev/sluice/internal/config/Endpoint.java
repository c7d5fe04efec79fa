package dev.sluice.internal.config;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A host, not yet resolved, and a port. */
public record Endpoint(String host, int port) {

  private static final Pattern FORM =
      Pattern.compile("(?:([A-Za-z0-9][A-Za-z0-9._-]*)|\\[([0-9A-Fa-f:.]+)]):([0-9]{1,5})");

  public static Endpoint parse(String setting, String text) {
    Matcher parts = FORM.matcher(requireNonNull(text, setting));
    int port = parts.matches() ? Integer.parseInt(parts.group(3)) : 0;
    if (port < 1 || port > 65_535) {
      throw Checks.refuse(setting, "be host:port", text);
    }
    return new Endpoint(requireNonNullElse(parts.group(1), parts.group(2)), port);
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
