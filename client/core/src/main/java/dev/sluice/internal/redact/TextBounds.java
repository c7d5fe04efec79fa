package dev.sluice.internal.redact;

import dev.sluice.internal.value.Text;
import java.util.BitSet;
import java.util.regex.Pattern;

/** Finds the end of something that opens in a text. What is never closed ends at the next limit. */
final class TextBounds {
  static final String PEM_END = "-----END";

  private static final Pattern STACK_LINE =
      Pattern.compile("\\n(?:\\t*+Caused by: |\\t++(?:at |Suppressed: ))");

  private static final Pattern AFTER_QUOTE =
      Pattern.compile("[,;&)\\]}> \\t\\r\\n]|/>|\\.(?: |\\z)");

  private TextBounds() {}

  /** No secret goes past the text's end, a cut, or the next line of a stack trace. */
  static boolean isLimit(String text, int at) {
    return at >= text.length()
        || text.startsWith(Text.CUT, at)
        || (text.charAt(at) == '\n' && startsAt(STACK_LINE, text, at));
  }

  static boolean startsAt(Pattern pattern, String text, int at) {
    return pattern.matcher(text).region(at, text.length()).lookingAt();
  }

  /** A quote that is doubled, or that stands inside a word, is part of the value. */
  static int closingQuote(String text, int opening) {
    char quote = text.charAt(opening);
    int at = nextQuote(text, quote, opening + 1, text.length());
    while (!isLimit(text, at) && !isLimit(text, at + 1) && !startsAt(AFTER_QUOTE, text, at + 1)) {
      at = nextQuote(text, quote, at + (text.charAt(at + 1) == quote ? 2 : 1), text.length());
    }
    return at;
  }

  static int afterBrackets(String text, int opening, int end) {
    int depth = 0;
    int at = opening;
    for (; at < end && !isLimit(text, at); at++) {
      char next = text.charAt(at);
      if (next == '"') {
        at = nextQuote(text, next, at + 1, end);
        at -= at >= end || isLimit(text, at) ? 1 : 0;
      } else if (BracketTracker.isOpener(next)) {
        depth++;
      } else if (BracketTracker.isCloser(next) && --depth == 0) {
        return at + 1;
      }
    }
    return Math.min(at, end);
  }

  static int until(String text, int from, String terminator) {
    int at = from;
    while (!isLimit(text, at) && !text.startsWith(terminator, at)) {
      at++;
    }
    return at;
  }

  /** Marks all up to the terminator, and returns where that starts. */
  static int markUntil(String text, int from, String terminator, BitSet secret) {
    int end = until(text, from, terminator);
    secret.set(from, end);
    return end;
  }

  private static int nextQuote(String text, char quote, int from, int end) {
    int at = from;
    while (at < end && !isLimit(text, at) && text.charAt(at) != quote) {
      at += text.charAt(at) == '\\' && !isLimit(text, at + 1) ? 2 : 1;
    }
    return at;
  }
}
