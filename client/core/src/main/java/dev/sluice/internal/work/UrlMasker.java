package dev.sluice.internal.work;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Knows the names that secrets travel under, and masks their values in URLs. */
public final class UrlMasker {
  public static final UrlMasker USUAL = new UrlMasker(Set.of());

  private static final String MASK = "REDACTED";

  /** Secret as a word of a name: {@code api_key} and {@code authCode}, but not {@code keyword}. */
  private static final Set<String> WORDS =
      Set.of("key", "code", "sig", "auth", "pass", "pwd", "otp", "jwt", "sid", "session", "ticket");

  /** Secret wherever they stand in a name. */
  private static final List<String> FRAGMENTS =
      List.of(
          "token",
          "secret",
          "password",
          "passwd",
          "apikey",
          "accesskey",
          "credential",
          "signature",
          "authorization",
          "assertion",
          "sessionid",
          "cookie");

  private static final Pattern WORD_BREAK = Pattern.compile("[^A-Za-z]+|(?<=[a-z])(?=[A-Z])");
  private static final Pattern USER_INFO =
      Pattern.compile("^([A-Za-z][A-Za-z0-9+.-]*+://)[^/?#]*@");

  /** In lower case. */
  private final Set<String> ownNames;

  private UrlMasker(Set<String> ownNames) {
    this.ownNames = ownNames;
  }

  public UrlMasker plus(List<String> names) {
    Set<String> all = new HashSet<>(ownNames);
    names.forEach(name -> all.add(name.toLowerCase(Locale.ROOT)));
    return new UrlMasker(all);
  }

  public static boolean isSecretHeader(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return lower.endsWith("api-key")
        || lower.endsWith("session-id")
        || FRAGMENTS.stream().anyMatch(lower::contains);
  }

  /** Masks user info, and secret parameters in path, query and fragment. */
  public String mask(String url) {
    String masked =
        url.indexOf('@') < 0 ? url : USER_INFO.matcher(url).replaceFirst("$1" + MASK + "@");
    return masked.indexOf('=') < 0 ? masked : maskParameters(masked, true);
  }

  private String maskParameters(String url, boolean lookInsideValues) {
    StringBuilder out = new StringBuilder(url.length());
    boolean inPath = true;
    int name = -1;
    for (int i = 0; i < url.length(); i++) {
      char next = url.charAt(i);
      out.append(next);
      if (next == '?' || next == '#' || next == '&' || next == ';') {
        inPath &= next == ';' || next == '&';
        name = i + 1;
      } else if (next == '=' && name >= 0) {
        String stops = inPath ? "/;?#" : "&#";
        if (isSecret(decode(url.substring(name, i)))
            || (lookInsideValues
                && holdsEncodedSecret(url.substring(i + 1, endOf(url, i + 1, "&#;?"))))) {
          out.append(MASK);
          i = endOf(url, i + 1, stops) - 1;
        }
        name = -1;
      }
    }
    return out.toString();
  }

  /** A value such as a redirect target is often a URL itself. */
  private boolean holdsEncodedSecret(String value) {
    if (value.indexOf('%') < 0) {
      return false;
    }
    String inner = decode(value);
    return !maskParameters(inner, false).equals(inner);
  }

  private boolean isSecret(String name) {
    String lower = name.toLowerCase(Locale.ROOT);
    return ownNames.contains(lower)
        || FRAGMENTS.stream().anyMatch(lower::contains)
        || WORD_BREAK
            .splitAsStream(name)
            .anyMatch(word -> WORDS.contains(word.toLowerCase(Locale.ROOT)));
  }

  private static int endOf(String url, int from, String stops) {
    int end = from;
    while (end < url.length() && stops.indexOf(url.charAt(end)) < 0) {
      end++;
    }
    return end;
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException malformed) {
      return text;
    }
  }
}
