package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the matches of a regular expression that also pass a test. */
record PatternFinder(Pattern pattern, Predicate<String> isSecret) {
  /** For a pattern of the user's, which may not take linear time as ours do. */
  void markMetered(String text, BitSet secret) {
    mark(new Metered(text), secret);
  }

  void mark(CharSequence text, BitSet secret) {
    Matcher matcher = pattern.matcher(text);
    for (int from = 0; from < text.length() && matcher.find(from); ) {
      boolean hasSecretGroup = pattern.pattern().contains("(?<secret>");
      int start = hasSecretGroup ? matcher.start("secret") : matcher.start();
      int end = hasSecretGroup ? matcher.end("secret") : matcher.end();
      boolean found = start < end && isSecret.test(text.subSequence(start, end).toString());
      if (found) {
        secret.set(start, end);
      }
      from = Math.max(matcher.start() + 1, found ? matcher.end() : 0);
    }
  }

  /** A secret that the text's end has cut short starts where more text could change the answer. */
  int startOfCutSecret(String text) {
    Matcher matcher =
        pattern.matcher(new Metered(text)).useTransparentBounds(true).useAnchoringBounds(false);
    int start = 0;
    while (start < text.length()) {
      boolean whole = matcher.region(start, text.length()).lookingAt();
      if (matcher.hitEnd()) {
        break;
      }
      start = Math.max(start + 1, whole ? matcher.end() : 0);
    }
    return start;
  }

  /** Text that throws once it has been read more often than a linear search could need. */
  private static final class Metered implements CharSequence {
    private final String text;
    private long readsLeft;

    Metered(String text) {
      this.text = text;
      this.readsLeft = 10_000 + 200L * text.length();
    }

    @Override
    public char charAt(int index) {
      if (--readsLeft < 0) {
        throw new IllegalStateException("The pattern backtracks too much");
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.substring(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
