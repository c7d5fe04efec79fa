package dev.sluice.internal.redact;

import static dev.sluice.internal.redact.TextBounds.isLimit;
import static dev.sluice.internal.redact.TextBounds.startsAt;

import dev.sluice.internal.value.Text;
import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds where the value of one hidden name ends. A secret may hold any character, so it ends only
 * where something else clearly starts, such as the next pair or line. Else it takes in too much.
 *
 * @param name where the name starts
 * @param from where the sign after the name ends
 * @param header whether the value has pairs and quotes of its own, as a cookie does
 */
record SecretValue(
    String text, int name, int from, Notation notation, boolean header, BracketTracker brackets) {
  private static final String NAME = "[\\p{L}_$][\\p{L}\\p{N}_.$-]{0,127}+";

  /** The start of the next pair. Base64 that ends in its padding is none. */
  private static final Pattern NEXT_ASSIGNMENT =
      Pattern.compile(
          "(?:[,;&]\\s{0,64}+|\\s{1,64}+)(?:--?)?"
              + NAME
              + "(?:\\[[\\w\\[\\]]{0,64})?=(?![=\\r\\n\\])}]|$)");

  private static final Pattern NEXT_MEMBER =
      Pattern.compile(
          "(?:,\\s{0,64}+|\\r?\\n\\s{0,64}+)(?:"
              + NAME
              + ":[\\s\"]|([\"'])[^\"'\\n]{1,128}+\\1\\s?:)");

  /** Closing brackets, and the start of a list's next item. */
  private static final Pattern NEXT_ITEM =
      Pattern.compile("[\\])}]{1,8}+,\\s?(?:" + NAME + ")?[\\[({](?:\"|" + NAME + "=)");

  private static final Pattern END_IN_QUERY =
      Pattern.compile(
          "\\p{javaWhitespace}|&amp;|\"(?:[,}\\] ]|\\z)|(?=&)"
              + NEXT_ASSIGNMENT
              + "|"
              + Pattern.quote(Text.CUT));

  /** How a name is given its value. */
  enum Notation {
    /** With {@code =}, as in a printed record or in logfmt. */
    ASSIGNMENT,
    /** With {@code :}, as in JSON, YAML, a header or prose. */
    COLON,
    QUERY
  }

  /** Marks the value that follows, and returns where it ends. */
  int mark(BitSet secret) {
    int start = from;
    while (notation != Notation.QUERY
        && !isLimit(text, start)
        && Character.isWhitespace(text.charAt(start))) {
      start++;
    }
    if (isLimit(text, start)) {
      return start;
    }
    char first = text.charAt(start);
    int whole = start;
    if (first == '"' || first == '\'' || first == '`') {
      whole = TextBounds.closingQuote(text, start);
      if (isLimit(text, whole) || endsAfterQuote(whole + 1)) {
        secret.set(start + 1, whole);
        brackets.skip(start, whole);
        return whole;
      }
    } else if (BracketTracker.isOpener(first)) {
      whole = TextBounds.afterBrackets(text, start, text.length());
    }
    int end = notation == Notation.QUERY ? endInQuery(whole) : end(start, whole);
    secret.set(start, end);
    brackets.skip(start, end);
    return end;
  }

  private int endInQuery(int whole) {
    Matcher end = END_IN_QUERY.matcher(text);
    return end.find(whole) ? end.start() : text.length();
  }

  /** The part up to {@code whole} is known to belong to the value. */
  private int end(int start, int whole) {
    CharSequence closers = brackets.closersAt(name);
    boolean enclosed = !closers.isEmpty();
    boolean block =
        "|>".indexOf(text.charAt(start)) >= 0 || text.substring(from, start).contains("\n");
    boolean ownPairs = false;
    int lastCloser = -1;
    int at = whole;
    for (; !isLimit(text, at); at++) {
      char next = text.charAt(at);
      if (text.startsWith("-----BEGIN", at)) {
        at = TextBounds.until(text, at + 1, TextBounds.PEM_END) - 1;
      } else if (at > start && startsNext(at, ownPairs, enclosed)) {
        return withoutClosers(start, at, closers);
      } else if (next == '\n' && !enclosed && !continuesOnNextLine(at, block)) {
        return text.charAt(at - 1) == '\r' ? at - 1 : at;
      } else if (enclosed && next == closers.charAt(closers.length() - 1)) {
        lastCloser = at;
      } else if (next == '='
          && at + 1 < text.length()
          && ",= \r\n".indexOf(text.charAt(at + 1)) < 0) {
        ownPairs = true;
      }
    }
    boolean wasCut = text.startsWith(Text.CUT, at);
    return lastCloser < 0 || wasCut ? at : withoutClosers(start, lastCloser + 1, closers);
  }

  private boolean startsNext(int at, boolean ownPairs, boolean enclosed) {
    char next = text.charAt(at);
    if (BracketTracker.isCloser(next)) {
      return enclosed && startsAt(NEXT_ITEM, text, at);
    }
    if (notation == Notation.COLON) {
      return (next == ',' || (enclosed && next == '\n')) && startsAt(NEXT_MEMBER, text, at);
    }
    // Between the members of a printed object stands a comma and a space, and nothing else.
    boolean separates =
        (followsComma() || header)
            ? text.startsWith(followsComma() ? ", " : ",", at)
            : (",;&".indexOf(next) >= 0 || Character.isWhitespace(next));
    return separates && !ownPairs && startsAt(NEXT_ASSIGNMENT, text, at);
  }

  private boolean followsComma() {
    return text.startsWith(", ", name - 2)
        || (name > 0 && BracketTracker.isOpener(text.charAt(name - 1)));
  }

  /** As a value does in YAML when the next line is indented further, or after a backslash. */
  private boolean continuesOnNextLine(int lineEnd, boolean block) {
    if (text.charAt(lineEnd - 1) == '\\') {
      return true;
    }
    int column = 0;
    while (column < 128 && name - column > 0 && text.charAt(name - column - 1) != '\n') {
      column++;
    }
    int indent = 0;
    while (indent <= column && text.startsWith(" ", lineEnd + 1 + indent)) {
      indent++;
    }
    boolean blank = text.startsWith("\n", lineEnd + 1) || text.startsWith("\r\n", lineEnd + 1);
    // Words before the name, as in a message, say nothing of how far a block must be indented.
    boolean inProse = !text.substring(name - column, name).isBlank();
    return indent > column
        || (block
            && (blank || (inProse && indent > 0) || text.startsWith("- ", lineEnd + 1 + indent)));
  }

  /** Gives back the brackets at the end that close what was open before the name. */
  private int withoutClosers(int start, int end, CharSequence closers) {
    for (int count = Math.min(Math.min(closers.length(), 8), end - start); count > 0; count--) {
      boolean closes = true;
      for (int i = 0; i < count; i++) {
        closes &= text.charAt(end - count + i) == closers.charAt(closers.length() - 1 - i);
      }
      if (closes && (isLimit(text, end) || !isBalanced(start, end))) {
        boolean inString = end - count > start && text.charAt(end - count - 1) == '"';
        return end - count - (inString && text.charAt(start) != '"' ? 1 : 0);
      }
    }
    return end;
  }

  private boolean isBalanced(int start, int end) {
    return BracketTracker.isOpener(text.charAt(start))
        && TextBounds.afterBrackets(text, start, end) == end
        && BracketTracker.isCloser(text.charAt(end - 1));
  }

  /** A record prints no quotes of its own, so there more of the secret may follow one. */
  private boolean endsAfterQuote(int after) {
    int rest = after;
    while (rest < text.length() && rest - after < 8 && BracketTracker.isCloser(text.charAt(rest))) {
      rest++;
    }
    if (header && notation == Notation.COLON) {
      return isLimit(text, rest)
          || rest > after
          || "\r\n".indexOf(text.charAt(rest)) >= 0
          || startsAt(NEXT_MEMBER, text, rest);
    }
    return notation != Notation.ASSIGNMENT
        || !followsComma()
        || isLimit(text, rest)
        || (rest > after && Character.isWhitespace(text.charAt(rest)))
        || startsAt(NEXT_ITEM, text, after)
        || (text.charAt(rest) == ',' && startsAt(NEXT_ASSIGNMENT, text, rest));
  }
}
