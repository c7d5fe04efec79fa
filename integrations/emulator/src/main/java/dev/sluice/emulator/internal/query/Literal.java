package dev.sluice.emulator.internal.query;

import java.util.HexFormat;
import java.util.List;

/**
 * A word or a quoted string of a filter.
 *
 * @param source its characters as they were written, without the quotation marks
 * @param position where it starts in the filter
 */
record Literal(String source, boolean quoted, int position) {
  private static final String ESCAPES = "\"'\\/bfnrt";
  private static final String ESCAPED = "\"'\\/\b\f\n\r\t";

  /** Returns the characters that it stands for. */
  String text() {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < source.length(); i++) {
      if (source.charAt(i) != '\\') {
        text.append(source.charAt(i));
      } else if (ESCAPES.indexOf(source.charAt(++i)) >= 0) {
        text.append(ESCAPED.charAt(ESCAPES.indexOf(source.charAt(i))));
      } else if (source.substring(i, Math.min(i + 5, source.length())).matches("u\\p{XDigit}{4}")) {
        text.append((char) HexFormat.fromHexDigits(source, i + 1, i + 5));
        i += 4;
      } else {
        throw new QueryException(position + i, "Unknown escape; write \\\\ for a backslash");
      }
    }
    return text.toString();
  }

  /** Returns it as a regular expression, which keeps the escapes that are RE2's to read. */
  String pattern() {
    return source.replaceAll("\\\\([\"\\\\])", "$1");
  }

  boolean isWord(String word) {
    return !quoted && source.equals(word);
  }

  QueryException error(String message) {
    return new QueryException(position, message);
  }

  QueryException error(String message, List<String> corrections) {
    return new QueryException(position, position + written().length(), message, corrections);
  }

  String written() {
    return quoted ? '"' + source + '"' : source;
  }
}
