package dev.sluice.emulator.internal.page;

import static dev.sluice.emulator.internal.Payloads.quoted;

import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A field's path as a query spells it. */
record FieldPath(String text) {
  static final FieldPath ROOT = new FieldPath("");

  private static final Pattern PLAIN_KEY = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");

  /** Of a longer string, a filter looks for the start, so that the query stays readable. */
  private static final int LONGEST_VALUE = 200;

  /** Each item of a list repeats its path, so a huge key would multiply the size of the tree. */
  private static final int LONGEST_FILTER = 1000;

  FieldPath child(String key) {
    return new FieldPath(
        (text.isEmpty() ? "" : text + ".")
            + (PLAIN_KEY.matcher(key).matches() ? key : quoted(key)));
  }

  @Nullable String filterForLiteral(String literal) {
    return ifValid(text + "=" + literal);
  }

  /** A text area would rewrite line ends, so of several lines a filter looks for the first. */
  @Nullable String filterForString(String value) {
    String start = Payloads.start(value.strip().lines().findFirst().orElse(""), LONGEST_VALUE);
    boolean isShort =
        value.length() <= LONGEST_VALUE && !value.contains("\n") && !value.contains("\r");
    if (isShort) {
      return ifValid(text + "=" + quoted(value));
    }
    return start.isEmpty() ? null : ifValid(text + ":" + quoted(start));
  }

  private static @Nullable String ifValid(String filter) {
    if (filter.length() > LONGEST_FILTER) {
      return null;
    }
    try {
      Query.parse(filter);
      return filter;
    } catch (QueryException unsupported) {
      return null;
    }
  }
}
