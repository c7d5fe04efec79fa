package dev.sluice.internal.redact;

import dev.sluice.internal.value.Text;
import java.util.BitSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names whose values are hidden: as keys, and as {@code name=value} or {@code name: value}. */
final class HiddenKeys implements Finder {
  private static final int LONGEST_NAME = 128;
  private static final String VALUE_ENDS = "&,;)]}\"'";

  /** A word that says what kind of credential the next one is. */
  private static final Pattern SCHEME = Pattern.compile("(?i)(?:bearer|basic|digest|token) +");

  /** Where a member ends in the text of a record or a map. */
  private static final Pattern MEMBER_END =
      Pattern.compile(
          ", [\\w.-]{1,128}=|[\\]})](?=[\\]})]|, [\\w.-]{1,128}=|$)|[\\]}](?!\\w)|[\\r\\n]|"
              + Pattern.quote(Text.CUT));

  private final Set<String> names;

  HiddenKeys(Set<String> keys) {
    this.names = keys.stream().map(HiddenKeys::normal).collect(Collectors.toUnmodifiableSet());
  }

  static String normal(String key) {
    return key.replace("_", "").replace("-", "").strip().toLowerCase(Locale.ROOT);
  }

  /** The last part of a dotted key counts too, as in {@code db.password}. */
  boolean hides(String key) {
    if (names.isEmpty()) {
      return false;
    }
    String name = normal(key);
    return names.contains(name) || names.contains(name.substring(name.lastIndexOf('.') + 1));
  }

  @Override
  public void mark(String text, BitSet secret) {
    for (int i = 0; i < text.length() && !names.isEmpty(); i++) {
      if ((text.charAt(i) == '=' || text.charAt(i) == ':') && hides(nameBefore(text, i))) {
        i = markValue(text, i + 1, isMember(text, i), secret) - 1;
      }
    }
  }

  /** As in {@code User[name=ann, password=two words]}, where a space does not end the value. */
  private static boolean isMember(String text, int separator) {
    int name = separator - nameBefore(text, separator).length();
    return text.charAt(separator) == '='
        && name > 0
        && ("[{(".indexOf(text.charAt(name - 1)) >= 0 || text.startsWith(", ", name - 2));
  }

  private static String nameBefore(String text, int separator) {
    int end = separator;
    while (end > 0 && separator - end < 4 && " \"'\\".indexOf(text.charAt(end - 1)) >= 0) {
      end--;
    }
    int start = end;
    while (start > 0 && end - start < LONGEST_NAME && isInName(text.charAt(start - 1))) {
      start--;
    }
    return text.substring(start, end);
  }

  /** Returns where the value ends. One whose closing quote or bracket is missing has no end. */
  private static int markValue(String text, int from, boolean member, BitSet secret) {
    int start = from;
    while (start < text.length() && text.charAt(start) == ' ') {
      start++;
    }
    if (start == text.length()) {
      return start;
    }
    char first = text.charAt(start);
    int end;
    if (text.startsWith("\\\"", start)) { // JSON inside a JSON string.
      start += 2;
      end = text.indexOf("\\\"", start) < 0 ? text.length() : text.indexOf("\\\"", start);
    } else if (first == '"' || first == '\'') {
      end = closingQuote(text, start++);
    } else if (first == '{' || first == '[') {
      end = afterBrackets(text, start);
    } else if (member) {
      Matcher next = MEMBER_END.matcher(text);
      end = next.find(start) ? next.start() : text.length();
    } else {
      Matcher scheme = SCHEME.matcher(text).region(start, text.length());
      end = scheme.lookingAt() ? scheme.end() : start;
      while (end < text.length()
          && !Character.isWhitespace(text.charAt(end))
          && VALUE_ENDS.indexOf(text.charAt(end)) < 0
          && !text.startsWith(Text.CUT, end)) {
        end++;
      }
    }
    secret.set(start, end);
    return end;
  }

  private static int closingQuote(String text, int opening) {
    int end = opening + 1;
    while (end < text.length() && text.charAt(end) != text.charAt(opening)) {
      end += text.charAt(end) == '\\' ? 2 : 1;
    }
    return Math.min(end, text.length());
  }

  private static int afterBrackets(String text, int opening) {
    int depth = 0;
    for (int i = opening; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '"') {
        i = closingQuote(text, i);
      } else if (next == '{' || next == '[') {
        depth++;
      } else if ((next == '}' || next == ']') && --depth == 0) {
        return i + 1;
      }
    }
    return text.length();
  }

  private static boolean isInName(char character) {
    return Character.isLetterOrDigit(character)
        || character == '_'
        || character == '-'
        || character == '.';
  }
}
