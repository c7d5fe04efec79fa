package dev.sluice.emulator.internal.query;

import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Compiles the regular expressions of one filter, unless RE2/J would not survive them. It matches
 * in linear time, but bounds neither its recursion nor the program that repetitions expand to.
 */
final class Regexes {
  private static final int MOST_STEPS = 4000;
  private static final int MOST_DEPTH = 64;

  /**
   * Splits a pattern into quotations and flags, classes, counts, escapes and characters. A class
   * may be unclosed, since RE2/J folds it before it finds that out.
   */
  private static final Pattern PIECE =
      Pattern.compile(
          "(?s)(?<maybeEmpty>\\\\Q.*?(?:\\\\E|\\z)|\\(\\?[a-zA-Z-]*+\\))"
              + "|(?<class>\\[\\^?+]?+(?:\\[:\\^?[a-z]++:]|\\\\.|[^]])*+]?)"
              + "|\\{(?:\\d++,(?=\\d))?(?<count>\\d{1,4}),?}"
              + "|\\\\[pPx]\\{[^}]*+}|\\\\.|.");

  private static final Pattern IGNORES_CASE = Pattern.compile("\\(\\?[a-zA-Z]*i");
  private static final Pattern HEX_ESCAPE = Pattern.compile("\\\\x\\{0*(\\p{XDigit}{1,6})}");

  /** RE2/J never finishes folding these letters, whether they are named or lie within a range. */
  private static final Pattern UNFOLDABLE =
      Pattern.compile("[\\x{1C80}-\\x{1C88}]|[\\x00-\\x{1C7F}]-\\\\?[\\x{1C89}-\\x{10FFFF}]");

  private long stepsLeft = MOST_STEPS;

  com.google.re2j.Pattern compile(Literal literal) {
    if (!literal.quoted()) {
      throw literal.error("Put a regular expression in double quotes");
    }
    String pattern = literal.pattern();
    stepsLeft -= stepsOf(pattern, literal);
    if (IGNORES_CASE.matcher(pattern).find() && hasUnfoldable(pattern)) {
      throw literal.error(
          "The emulator cannot ignore the case of U+1C80 to U+1C88, or of a range that holds them");
    }
    try {
      return com.google.re2j.Pattern.compile(pattern);
    } catch (PatternSyntaxException wrong) {
      throw literal.error("Not an RE2 regular expression: " + wrong.getDescription());
    }
  }

  /** Returns about how long the pattern is with its repetitions written out. */
  private long stepsOf(String pattern, Literal literal) {
    Deque<Long> groupStarts = new ArrayDeque<>();
    long steps = 0;
    long repeatable = 0;
    for (Matcher piece = PIECE.matcher(pattern); piece.find(); ) {
      if (piece.group("count") != null) {
        long more = repeatable * Math.max(0, Integer.parseInt(piece.group("count")) - 1);
        steps += more;
        repeatable += more;
      } else if (piece.group("maybeEmpty") != null) {
        // A repetition that follows may reach past it.
        steps += piece.group().length();
        repeatable++;
      } else if (piece.group("class") != null && piece.group().contains("-[:")) {
        // RE2 may read a range here, and so end the class sooner than PIECE does.
        throw literal.error("Put the dash at the end of this class");
      } else {
        steps++;
        switch (piece.group()) {
          case "(" -> groupStarts.push(steps - 1);
          case ")" -> repeatable = steps - (groupStarts.isEmpty() ? 0 : groupStarts.pop());
          case "*", "+", "?" -> repeatable++;
          default -> repeatable = 1;
        }
      }
      if (steps > stepsLeft || groupStarts.size() > MOST_DEPTH) {
        throw literal.error(
            "The filter's regular expressions are too large: they may expand to %d characters, and nest %d deep"
                .formatted(MOST_STEPS, MOST_DEPTH));
      }
    }
    return steps;
  }

  private static boolean hasUnfoldable(String pattern) {
    return PIECE
        .matcher(pattern)
        .results()
        .map(piece -> HEX_ESCAPE.matcher(piece.group()).replaceAll(Regexes::unescape))
        .anyMatch(UNFOLDABLE.asPredicate());
  }

  private static String unescape(MatchResult escape) {
    int codePoint = Math.min(Integer.parseInt(escape.group(1), 16), Character.MAX_CODE_POINT);
    return Matcher.quoteReplacement(Character.toString(codePoint));
  }
}
