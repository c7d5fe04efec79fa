package dev.sluice.otlp.internal.setup;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.Endpoint;
import java.net.URL;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A receiver's URL. {@code URI} would not do, since it takes no host with an underscore, as a
 * container's name may have.
 *
 * @param query with its question mark, or empty
 */
public record Address(boolean tls, Endpoint endpoint, String path, String query) {
  private static final String PATH_CHARACTERS = "-\\w.~%!$&'()*+,;=:@/";
  private static final Pattern URL =
      Pattern.compile(
          "(?i)http(s?)://([\\w.-]+|\\[[0-9a-f:.]+])(:\\d+)?(/[%s]*)?(\\?[%s?]*)?"
              .formatted(PATH_CHARACTERS, PATH_CHARACTERS));

  public static Address parse(String setting, String url) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      // A password or a query may hold a secret.
      throw Checks.refuse(
          setting,
          "be a URL such as http://collector:4318, without a user or a password",
          url.replaceFirst("(?s)(^\\w+://)?.*@", "$1…@").replaceFirst("(?s)\\?.*", "?…"));
    }
    boolean tls = !parts.group(1).isEmpty();
    String port = requireNonNullElse(parts.group(3), tls ? ":443" : ":80");
    return new Address(
        tls,
        Endpoint.parse(setting, parts.group(2) + port),
        requireNonNullElse(parts.group(4), ""),
        requireNonNullElse(parts.group(5), ""));
  }

  Address withPath(String other) {
    return new Address(tls, endpoint, other, query);
  }

  /** Returns the host, and the port unless it is the scheme's own. */
  public String authority() {
    return endpoint.toString().replaceFirst(tls ? ":443$" : ":80$", "");
  }

  public String origin() {
    return (tls ? "https://" : "http://") + authority();
  }

  /** Leaves out the query, which may hold a key. */
  @Override
  public String toString() {
    return origin() + path;
  }
}
