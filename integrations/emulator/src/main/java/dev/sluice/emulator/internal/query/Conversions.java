package dev.sluice.emulator.internal.query;

import com.google.logging.type.LogSeverity;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads text as each type that a field can have. Null means that the text is not of the type. */
final class Conversions {
  private static final String DECIMAL = "[+-]?(?:\\d++\\.?\\d*+|\\.\\d++)";
  private static final Pattern INTEGER = Pattern.compile("[+-]?\\d{1,19}");
  private static final Pattern DOUBLE = Pattern.compile(DECIMAL + "(?:[eE][+-]?\\d+)?");
  private static final Pattern DURATION = Pattern.compile("(" + DECIMAL + ")(ns|us|ms|s|m|h)");
  private static final Pattern TIME =
      Pattern.compile(
          "(\\d{4}-\\d\\d-\\d\\d)(?:T(\\d\\d:\\d\\d:\\d\\d(?:\\.\\d+)?)(Z|[+-]\\d\\d:?\\d\\d))?");
  private static final Pattern SQL_TIME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[T ]([\\d:.]+)(Z|[+-][\\d:]+)?)?");
  private static final Map<String, Double> SECONDS_PER_UNIT =
      Map.of("ns", 1e-9, "us", 1e-6, "ms", 1e-3, "s", 1.0, "m", 60.0, "h", 3600.0);

  private Conversions() {}

  static @Nullable Long toLong(String text) {
    try {
      return INTEGER.matcher(text).matches() ? Long.valueOf(text) : null;
    } catch (NumberFormatException tooLarge) {
      return null;
    }
  }

  static @Nullable Double toDouble(String text) {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "nan" -> Double.NaN;
      case "infinity" -> Double.POSITIVE_INFINITY;
      case "-infinity" -> Double.NEGATIVE_INFINITY;
      default -> DOUBLE.matcher(text).matches() ? Double.valueOf(text) : null;
    };
  }

  static @Nullable Boolean toBoolean(String text) {
    return text.matches("(?i)true|false") ? Boolean.valueOf(text) : null;
  }

  static @Nullable Long toSeverity(String text) {
    for (LogSeverity severity : LogSeverity.values()) {
      if (severity != LogSeverity.UNRECOGNIZED && severity.name().equalsIgnoreCase(text)) {
        return (long) severity.getNumber();
      }
    }
    return toLong(text);
  }

  /** Takes RFC 3339, offsets without a colon as Google's Python client sends them, and dates. */
  static @Nullable Instant toInstant(String text) {
    return toInstant(text, TIME);
  }

  /** As in Google's SQL, a cast also takes a space before the time, and no zone for UTC. */
  static @Nullable Instant castToInstant(String text) {
    return toInstant(text, SQL_TIME);
  }

  private static @Nullable Instant toInstant(String text, Pattern form) {
    Matcher parts = form.matcher(text.toUpperCase(Locale.ROOT));
    if (!parts.matches()) {
      return null;
    }
    try {
      return LocalDate.parse(parts.group(1))
          .atTime(parts.group(2) == null ? LocalTime.MIDNIGHT : LocalTime.parse(parts.group(2)))
          .toInstant(parts.group(3) == null ? ZoneOffset.UTC : ZoneOffset.of(parts.group(3)));
    } catch (DateTimeException noSuchTime) {
      return null;
    }
  }

  static @Nullable Duration toDuration(String text) {
    Matcher parts = DURATION.matcher(text.toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return null;
    }
    BigDecimal unit = BigDecimal.valueOf(SECONDS_PER_UNIT.getOrDefault(parts.group(2), 1.0));
    BigDecimal seconds = new BigDecimal(parts.group(1)).multiply(unit);
    if (seconds.toBigInteger().bitLength() > 62) {
      return null;
    }
    return Duration.ofSeconds(
        seconds.longValue(), seconds.remainder(BigDecimal.ONE).movePointRight(9).longValue());
  }

  /** Returns a string, number or Boolean as JSON shows it. */
  static @Nullable String toText(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
    return value instanceof String || value instanceof Number || value instanceof Boolean
        ? value.toString()
        : null;
  }
}
