package dev.sluice.otlp.internal.setup;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Environment;
import java.net.URLDecoder;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads OpenTelemetry's {@code key=value,key=value}, in which both are percent-encoded. */
final class KeyValueList {
  private KeyValueList() {}

  /** An error tells an item's place and not its text, which may be a secret. */
  static Map<String, String> read(Environment environment, String variable) {
    Map<String, String> pairs = new LinkedHashMap<>();
    String[] items = requireNonNullElse(environment.get(variable), "").split(",", -1);
    for (int i = 0; i < items.length; i++) {
      String item = items[i].strip();
      int equals = item.indexOf('=');
      if (equals > 0 && !item.matches("(?s).*%(?!\\p{XDigit}{2}).*")) {
        pairs.put(decode(item.substring(0, equals)), decode(item.substring(equals + 1)));
      } else if (!item.isEmpty()) {
        throw new IllegalArgumentException(
            variable
                + " must be a list such as a=1,b=2, with %2C for a comma and %25 for a percent sign, but its item "
                + (i + 1)
                + " is not");
      }
    }
    return pairs;
  }

  /** A plus sign stands for itself, as in a token in Base64. */
  private static String decode(String text) {
    return URLDecoder.decode(text.strip().replace("+", "%2B"), UTF_8);
  }
}
