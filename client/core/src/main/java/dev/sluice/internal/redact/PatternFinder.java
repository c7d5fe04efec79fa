package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the matches of a regular expression that also pass a test. */
final class PatternFinder implements Finder {
  private final Pattern pattern;
  private final Predicate<String> isSecret;
  private final boolean trusted;
  private final boolean hasSecretGroup;

  private PatternFinder(Pattern pattern, Predicate<String> isSecret, boolean trusted) {
    this.pattern = pattern;
    this.isSecret = isSecret;
    this.trusted = trusted;
    this.hasSecretGroup = pattern.pattern().contains("(?<secret>");
  }

  /** For our own expressions, which are written to take linear time. */
  static Finder linear(String expression, Predicate<String> isSecret) {
    return new PatternFinder(Pattern.compile(expression), isSecret, true);
  }

  static Finder limited(Pattern pattern) {
    return new PatternFinder(pattern, match -> true, false);
  }

  @Override
  public void mark(String text, BitSet secret) {
    Matcher matcher = matcherOn(text);
    for (int from = 0; from < text.length() && matcher.find(from); ) {
      int start = hasSecretGroup ? matcher.start("secret") : matcher.start();
      int end = hasSecretGroup ? matcher.end("secret") : matcher.end();
      boolean found = start < end && isSecret.test(text.substring(start, end));
      if (found) {
        secret.set(start, end);
      }
      from = Math.max(matcher.start() + 1, found ? matcher.end() : 0);
    }
  }

  /** That is the first place where more text could have changed the answer. */
  @Override
  public int startOfCutSecret(String text) {
    Matcher matcher = matcherOn(text).useTransparentBounds(true).useAnchoringBounds(false);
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

  @Override
  public boolean searchesDecoded() {
    return trusted;
  }

  private Matcher matcherOn(String text) {
    return pattern.matcher(trusted ? text : new Metered(text));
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
