package dev.sluice.otlp.internal.setup;

import dev.sluice.internal.config.Checks;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The user's headers, by their names in lower case. Their values are taken to be secrets. */
public final class Headers {
  /** What both HTTP and gRPC allow. */
  private static final Pattern NAME = Pattern.compile("[a-z0-9_.-]+");

  private static final Pattern VALUE = Pattern.compile("[ -~]*");
  private static final Pattern RESERVED =
      Pattern.compile(
          "host|connection|te|upgrade|expect|content-(type|length)|(content|transfer|accept)-encoding|grpc-.*");

  /** A shorter word is no secret, and hiding it would garble a message. */
  private static final int SHORTEST_SECRET = 4;

  private final Map<String, String> values;

  Headers(Map<String, String> values) {
    this.values = values;
  }

  /** Checks a header, and adds it. A name that is not valid may be a misplaced value. */
  public static void put(Map<String, String> headers, String setting, String name, String value) {
    String key = name.toLowerCase(Locale.ROOT);
    if (!NAME.matcher(key).matches()) {
      throw new IllegalArgumentException(
          setting + " must have names of only letters, digits and the characters - _ .");
    }
    if (RESERVED.matcher(key).matches()) {
      throw Checks.refuse(setting, "not name a header that the protocol sets", key);
    }
    if (!VALUE.matcher(value).matches()) {
      throw new IllegalArgumentException(
          setting + " must have only printable ASCII in the value of " + key);
    }
    headers.put(key, value.strip());
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  public void forEach(BiConsumer<String, String> action) {
    values.forEach(action);
  }

  /** For a receiver's words, which may quote a value, or only the token after its scheme. */
  public String hideIn(String text) {
    List<String> secrets =
        values.values().stream()
            .flatMap(value -> Stream.of(value, value.substring(value.lastIndexOf(' ') + 1)))
            .filter(secret -> secret.length() >= SHORTEST_SECRET)
            .sorted(Comparator.comparingInt(String::length).reversed())
            .toList();
    for (String secret : secrets) {
      text = text.replace(secret, "[hidden]");
    }
    return text;
  }
}
