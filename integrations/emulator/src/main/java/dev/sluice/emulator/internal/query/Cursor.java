package dev.sluice.emulator.internal.query;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads the words and signs of a filter. What a word may hold depends on who asks for it. */
final class Cursor {
  private static final int MOST_DEPTH = 64;
  private static final List<String> KEYWORDS = List.of("AND", "OR", "NOT");

  private final String filter;
  private int position;
  private int depth;

  Cursor(String filter) {
    this.filter = filter;
  }

  /** Skips spaces and comments, and returns the position of what follows them. */
  int next() {
    while (position < filter.length()) {
      if (isSpace(filter.charAt(position))) {
        position++;
      } else if (filter.startsWith("--", position)) {
        position = endOf(c -> c != '\n' && c != '\r');
      } else {
        break;
      }
    }
    return position;
  }

  boolean atEnd() {
    return next() == filter.length();
  }

  boolean sees(String sign) {
    return filter.startsWith(sign, next());
  }

  boolean seesNegativeNumber() {
    return sees("-") && Conversions.toDouble(peekWord()) != null;
  }

  boolean take(String sign) {
    boolean seen = sees(sign);
    position += seen ? sign.length() : 0;
    return seen;
  }

  void expect(String sign) {
    if (!take(sign)) {
      throw expected(sign);
    }
  }

  boolean takeKeyword(String keyword) {
    return sees(keyword) && peekWord().equals(keyword) && take(keyword);
  }

  /** Returns the name of the function that is called next, in lower case, or else "". */
  String peekFunction() {
    String word = peekWord();
    return filter.startsWith("(", position + word.length()) && !KEYWORDS.contains(word)
        ? word.toLowerCase(Locale.ROOT)
        : "";
  }

  /** Skips a function's name, and reads its arguments. */
  <T> T call(Supplier<T> arguments) {
    position = next() + peekWord().length();
    return parenthesized(arguments);
  }

  Literal value() {
    next();
    Literal value = literal(Cursor::isWordPart, "a value");
    if (!value.quoted() && KEYWORDS.contains(value.source())) {
      throw value.error("Expected a value, but found " + value.source());
    }
    requireEndOfValue();
    return value;
  }

  boolean takeWildcard() {
    boolean taken = take("*");
    if (taken) {
      requireEndOfValue();
    }
    return taken;
  }

  /** Reads names that are joined by dots. */
  List<Literal> path() {
    List<Literal> path = new ArrayList<>();
    next();
    while (true) {
      path.add(literal(c -> c != '.' && isWordPart(c), "a field name"));
      if (!filter.startsWith(".", position)) {
        return path;
      }
      position++;
    }
  }

  /** Looks past a path, however ill-formed, to see what follows it. */
  boolean seesAfterPath(BooleanSupplier follows) {
    int start = next();
    int before;
    do {
      before = position;
      position = filter.startsWith("\"", position) ? endOfString() : endOf(Cursor::isWordPart);
    } while (position > before);
    boolean seen = position > start && follows.getAsBoolean();
    position = start;
    return seen;
  }

  @Nullable Operator takeOperator() {
    for (Operator operator : Operator.values()) {
      if (take(operator.sign())) {
        return operator;
      }
    }
    return null;
  }

  /** Reads something between parentheses. All recursion passes here, which bounds the stack. */
  <T> T parenthesized(Supplier<T> content) {
    int opening = next();
    expect("(");
    if (++depth > MOST_DEPTH) {
      throw new QueryException(opening, "Parentheses nest at most " + MOST_DEPTH + " deep");
    }
    T result = content.get();
    if (atEnd()) {
      throw new QueryException(opening, "This parenthesis is never closed");
    }
    expect(")");
    depth--;
    return result;
  }

  QueryException expected(String what) {
    return error("Expected " + what + ", but found " + found());
  }

  QueryException error(String message) {
    return new QueryException(position, message);
  }

  private void requireEndOfValue() {
    if (position < filter.length()
        && !isSpace(filter.charAt(position))
        && "),".indexOf(filter.charAt(position)) < 0
        && !filter.startsWith("--", position)) {
      throw error(
          "Unexpected " + found() + "; put a value with special characters in double quotes");
    }
  }

  private Literal literal(IntPredicate isPart, String what) {
    int start = position;
    if (filter.startsWith("\"", start)) {
      position = endOfString();
      return new Literal(filter.substring(start + 1, position - 1), true, start);
    }
    position = endOf(isPart);
    String word = filter.substring(start, position);
    if (word.isEmpty()) {
      throw expected(what);
    }
    if (word.contains("--")) {
      throw new QueryException(
          start + word.indexOf("--"), "Put a space before a comment, or the word in double quotes");
    }
    return new Literal(word, false, start);
  }

  private String peekWord() {
    return filter.substring(next(), endOf(Cursor::isWordPart));
  }

  private int endOfString() {
    for (int i = position + 1; i < filter.length(); i += filter.charAt(i) == '\\' ? 2 : 1) {
      if (filter.charAt(i) == '"') {
        return i + 1;
      }
    }
    throw error("This quotation mark is never closed");
  }

  private int endOf(IntPredicate isPart) {
    int end = position;
    while (end < filter.length() && isPart.test(filter.codePointAt(end))) {
      end += Character.charCount(filter.codePointAt(end));
    }
    return end;
  }

  private String found() {
    if (position == filter.length()) {
      return "the end of the filter";
    }
    int c = filter.codePointAt(position);
    if (isSpace(c)) {
      return "a space";
    }
    return c > ' ' && c <= '~' ? "'" + (char) c + "'" : "U+%04X".formatted(c);
  }

  private static boolean isSpace(int c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c);
  }

  private static boolean isWordPart(int c) {
    return Character.isLetterOrDigit(c)
        || "_-./%@+$#".indexOf(c) >= 0
        || Character.getType(c) == Character.NON_SPACING_MARK
        || Character.getType(c) == Character.COMBINING_SPACING_MARK;
  }
}
