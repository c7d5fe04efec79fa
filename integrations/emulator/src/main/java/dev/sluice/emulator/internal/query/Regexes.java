package dev.sluice.emulator.internal.query;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.regex.Matcher;

/**
 * Compiles the regular expressions of one filter. RE2/J matches in linear time, but unlike RE2 it
 * bounds neither the program that repetitions expand to nor its own recursion, so this class does.
 */
final class Regexes {
  private static final int MOST_STEPS = 4000;
  private static final int MOST_DEPTH = 64;

  /** Splits a pattern into quotations, escapes, classes, counted repetitions and characters. */
  private static final java.util.regex.Pattern PIECE =
      java.util.regex.Pattern.compile(
          "(?s)(?<quoted>\\\\Q.*?(?:\\\\E|\\z))|\\\\[pPx]\\{[^}]*+}|\\\\."
              + "|\\[\\^?+]?+(?:\\[:\\^?[a-z]++:]|\\\\.|[^]])*+]"
              + "|(?<flags>\\(\\?[a-zA-Z-]*+\\))"
              + "|\\{(?:\\d++,(?=\\d))?(?<count>\\d{1,4}),?}|.");

  private long stepsLeft = MOST_STEPS;

  Pattern compile(Literal literal) {
    if (!literal.quoted()) {
      throw literal.error("Put a regular expression in double quotes");
    }
    String pattern = literal.pattern();
    stepsLeft -= stepsOf(pattern, literal);
    try {
      return Pattern.compile(pattern);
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
      } else if (piece.group("quoted") != null || piece.group("flags") != null) {
        // These may stand for nothing, and then a repetition reaches past them.
        steps += piece.group().length();
        repeatable++;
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
}
