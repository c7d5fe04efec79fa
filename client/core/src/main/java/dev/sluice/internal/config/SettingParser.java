package dev.sluice.internal.config;

import dev.sluice.Severity;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads values as people type them. Each error names the setting, the value and the choices. */
public final class SettingParser {
  public static final Map<String, Severity> SEVERITIES = severities();

  private static final Map<String, Boolean> FLAGS =
      table(Map.entry("true yes on 1", true), Map.entry("false no off 0", false));
  private static final Pattern DURATION_PART =
      Pattern.compile("\\G *(\\d{1,12}(?:\\.\\d{1,9})?) *(ns|us|µs|ms|s|m|h)");
  private static final Pattern SIZE = Pattern.compile("(\\d{1,12}) *(?:([kmg])i?)?b?");

  private SettingParser() {}

  /** Case, spaces, {@code -} and {@code _} do not matter. */
  public static <T> T choice(String setting, String value, Map<String, T> choices) {
    T found = find(value, choices);
    if (found == null) {
      throw Checks.refuse(setting, "be one of " + String.join(", ", choices.keySet()), value);
    }
    return found;
  }

  public static <T> @Nullable T find(String value, Map<String, T> choices) {
    return choices.entrySet().stream()
        .filter(choice -> bare(choice.getKey()).equals(bare(value)))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  /** Makes choices from rows such as {@code "nil null void"}, whose words all mean one value. */
  @SafeVarargs
  public static <T> Map<String, T> table(Map.Entry<String, T>... rows) {
    Map<String, T> choices = new LinkedHashMap<>();
    for (Map.Entry<String, T> row : rows) {
      Stream.of(row.getKey().split(" ")).forEach(word -> choices.put(word, row.getValue()));
    }
    return choices;
  }

  public static Severity severity(String setting, String value) {
    return choice(setting, value, SEVERITIES);
  }

  public static boolean flag(String setting, String value) {
    return choice(setting, value, FLAGS);
  }

  public static boolean isYes(String value) {
    return Boolean.TRUE.equals(find(value, FLAGS));
  }

  /** Reads a positive duration in Go's form or in ISO 8601's. */
  public static Duration duration(String setting, String value) {
    Duration duration =
        value.regionMatches(true, 0, "P", 0, 1)
            ? iso(value)
            : sumOfParts(value.toLowerCase(Locale.ROOT));
    if (duration.isNegative() || duration.isZero()) {
      throw Checks.refuse(
          setting, "be a positive duration with its unit, such as 250ms, 1m30s or PT5S", value);
    }
    return duration;
  }

  public static long number(String setting, String value) {
    if (!value.matches("\\d{1,12}|\\d{1,3}([,_]\\d{3}){1,3}")) {
      throw Checks.refuse(setting, "be a whole number", value);
    }
    return Long.parseLong(value.replaceAll("[,_]", ""));
  }

  public static long bytes(String setting, String value) {
    Matcher size = SIZE.matcher(value.toLowerCase(Locale.ROOT));
    if (!size.matches()) {
      throw Checks.refuse(setting, "be a size such as 65536, 512KiB or 16MiB", value);
    }
    int shift = size.group(2) == null ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)));
    return (long) Math.scalb(Double.parseDouble(size.group(1)), shift);
  }

  /** Reads a path, in which a leading {@code ~/} is the home folder as in a shell. */
  public static Path path(String setting, String value) {
    try {
      return Path.of(
              value.startsWith("~/") ? System.getProperty("user.home") + value.substring(1) : value)
          .toAbsolutePath()
          .normalize();
    } catch (InvalidPathException malformed) {
      throw Checks.refuse(setting, "be a path", value);
    }
  }

  /** Splits at commas, and leaves out what is empty, and YAML's brackets around it all. */
  public static List<String> list(String value) {
    return Stream.of(unquoted(value).replaceFirst("^\\[([^\\[\\]]*)]$", "$1").split(","))
        .map(SettingParser::unquoted)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** Strips space, a byte order mark and one pair of quotes, straight or curly. */
  public static String unquoted(String value) {
    String stripped = value.replace('\u00A0', ' ').replace("\uFEFF", "").strip();
    return stripped.matches("\"[^\"]*\"|'[^']*'|“[^”]*”")
        ? stripped.substring(1, stripped.length() - 1).strip()
        : stripped;
  }

  private static Duration iso(String value) {
    try {
      return Duration.parse(value);
    } catch (DateTimeException malformed) {
      return Duration.ZERO;
    }
  }

  private static Duration sumOfParts(String value) {
    Matcher part = DURATION_PART.matcher(value);
    double nanos = 0;
    int end = 0;
    for (; part.find(); end = part.end()) {
      nanos += Double.parseDouble(part.group(1)) * unitOf(part.group(2)).toNanos(1);
    }
    return end == value.length() ? Duration.ofNanos(Math.round(nanos)) : Duration.ZERO;
  }

  private static TimeUnit unitOf(String suffix) {
    return switch (suffix) {
      case "ns" -> TimeUnit.NANOSECONDS;
      case "ms" -> TimeUnit.MILLISECONDS;
      case "s" -> TimeUnit.SECONDS;
      case "m" -> TimeUnit.MINUTES;
      case "h" -> TimeUnit.HOURS;
      default -> TimeUnit.MICROSECONDS;
    };
  }

  private static String bare(String word) {
    return word.replaceAll("[ _-]", "").toLowerCase(Locale.ROOT);
  }

  private static Map<String, Severity> severities() {
    Map<String, Severity> words = new LinkedHashMap<>();
    Stream.of(Severity.values()).forEach(severity -> words.put(severity.name(), severity));
    words.put("WARN", Severity.WARNING);
    words.put("FATAL", Severity.CRITICAL);
    return Collections.unmodifiableMap(words);
  }
}
