package dev.sluice.emulator.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.logging.v2.LogEntry;
import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads calls of the built-in functions. Some are conditions, and the others are operands. */
final class Functions {
  private final Cursor cursor;
  private final Regexes regexes;

  Functions(Cursor cursor, Regexes regexes) {
    this.cursor = cursor;
    this.regexes = regexes;
  }

  /** Reads a call that is true or false of an entry, if one comes next. */
  @Nullable Predicate<LogEntry> takeCondition() {
    return switch (cursor.peekFunction()) {
      case "log_id" -> cursor.call(this::logId);
      case "source" -> cursor.call(this::source);
      case "sample" -> cursor.call(this::sample);
      case "ip_in_net" -> cursor.call(this::ipInNet);
      case "search" -> cursor.call(this::search);
      default -> null;
    };
  }

  /** Reads a field, or a call that makes a value of one. */
  Operand operand() {
    return switch (cursor.peekFunction()) {
      case "" -> Field.of(cursor.path());
      case "cast" -> cursor.call(this::cast);
      case "regexp_extract" -> cursor.call(this::regexpExtract);
      default ->
          throw cursor.error(
              "The emulator has no such function here. It has the conditions SEARCH, log_id, source, sample and ip_in_net, and the values cast and regexp_extract");
    };
  }

  private Predicate<LogEntry> logId() {
    String id = cursor.value().text();
    String ending = CaseFolding.fold("/logs/" + id.replace("/", "%2F"));
    boolean isEncoded = id.contains("%");
    return entry -> !isEncoded && CaseFolding.fold(entry.getLogName()).endsWith(ending);
  }

  private Predicate<LogEntry> source() {
    Literal parent = cursor.value();
    String start = CaseFolding.fold(parent.text()) + "/logs/";
    if (!start.matches("(projects|folders|organizations|billingaccounts)/[^/]+/logs/")) {
      throw parent.error("Expected a project, folder or organization, such as projects/demo");
    }
    return entry -> CaseFolding.fold(entry.getLogName()).startsWith(start);
  }

  private Predicate<LogEntry> sample() {
    Operand field = firstArgument("sample", Type.STRING, Type.INT64, Type.FLOAT64);
    Literal literal = cursor.value();
    Double fraction = Conversions.toDouble(literal.text());
    if (fraction == null || !(fraction > 0 && fraction <= 1)) {
      throw literal.error("Expected a fraction above 0 and at most 1");
    }
    Predicate<Object> isSampled =
        value -> (value instanceof String || value instanceof Number) && hash(value) < fraction;
    return entry -> field.anyMatch(entry, isSampled);
  }

  /** Returns a number from 0 up to 1 that is the same in every run. */
  private static double hash(Object value) {
    long bits = Hashing.farmHashFingerprint64().hashString(value.toString(), UTF_8).asLong();
    return (bits >>> 11) * 0x1p-53;
  }

  private Predicate<LogEntry> ipInNet() {
    Operand field = firstArgument("ip_in_net", Type.STRING);
    Literal literal = cursor.value();
    Subnet subnet = Subnet.parse(literal.text());
    if (subnet == null) {
      throw literal.error("Expected an IP address or range, such as \"10.1.2.0/24\"");
    }
    Predicate<Object> isInside =
        value -> value instanceof String text && subnet.contains(Subnet.parse(text));
    return entry -> field.anyMatch(entry, isInside);
  }

  private Predicate<LogEntry> search() {
    Operand field =
        cursor.seesAfterPath(() -> cursor.sees(","))
            ? firstArgument("SEARCH", Type.STRING, Type.OBJECT)
            : null;
    if (!cursor.sees("\"")) {
      throw cursor.expected("the words to search for, in double quotes");
    }
    return new Search(field, cursor.value());
  }

  private Operand regexpExtract() {
    Operand field = firstArgument("regexp_extract", Type.STRING);
    Literal literal = cursor.value();
    Pattern pattern = regexes.compile(literal);
    if (pattern.groupCount() != 1) {
      throw literal.error("regexp_extract needs exactly one capturing group");
    }
    return field.map(Type.STRING, value -> extract(pattern, value));
  }

  private static @Nullable String extract(Pattern pattern, Object value) {
    if (!(value instanceof String text)) {
      return null;
    }
    Matcher matcher = pattern.matcher(text);
    return matcher.find() ? matcher.group(1) : null;
  }

  /** Times, durations and severities are left out: the text that they become is not documented. */
  private Operand cast() {
    Operand field =
        firstArgument("The emulator's cast", Type.STRING, Type.INT64, Type.FLOAT64, Type.BOOL);
    Operand text = field.map(Type.STRING, Conversions::toText);
    Literal type = cursor.value();
    if (cursor.sees(",")) {
      throw cursor.error("The emulator's cast takes no options");
    }
    return switch (type.text().toUpperCase(Locale.ROOT)) {
      case "STRING" -> text;
      case "INT64" -> field.map(Type.INT64, Functions::castToLong);
      case "FLOAT64" -> text.map(Type.FLOAT64, value -> Conversions.toDouble((String) value));
      case "BOOL" -> field.map(Type.BOOL, Functions::castToBoolean);
      case "TIMESTAMP" ->
          text.map(Type.TIMESTAMP, value -> Conversions.castToInstant((String) value));
      case "DURATION" -> text.map(Type.DURATION, value -> Conversions.toDuration((String) value));
      default -> throw type.error("Expected STRING, INT64, FLOAT64, BOOL, TIMESTAMP or DURATION");
    };
  }

  /** As in Google's SQL, a half rounds away from zero, and true is one. */
  private static @Nullable Long castToLong(Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return Conversions.toLong(
          BigDecimal.valueOf(number).setScale(0, RoundingMode.HALF_UP).toPlainString());
    }
    if (value instanceof Boolean bool) {
      return bool ? 1L : 0L;
    }
    String text = Conversions.toText(value);
    return text == null ? null : Conversions.toLong(text);
  }

  private static @Nullable Boolean castToBoolean(Object value) {
    if (value instanceof Number number) {
      return number.doubleValue() != 0;
    }
    String text = Conversions.toText(value);
    return text == null ? null : Conversions.toBoolean(text);
  }

  private Operand firstArgument(String function, Type... types) {
    int position = cursor.next();
    Operand operand = operand();
    operand.require(position, function, types);
    cursor.expect(",");
    return operand;
  }
}
