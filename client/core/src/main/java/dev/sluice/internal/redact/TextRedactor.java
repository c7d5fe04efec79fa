package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import dev.sluice.redact.Sensitive;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Replaces the secrets in a text. It throws only for want of memory. Thread-safe. */
final class TextRedactor {
  static final String MASK = "REDACTED";
  private static final String AUTHORIZATION = "authorization";

  /** Such as a URL in the query of a URL, in JSON that is inside a JSON string. */
  private static final int MOST_LAYERS = 5;

  private final KeyNames keys;
  private final KeyValueFinder keyValues;
  private final List<ReadyPatterns.Search> ready;

  /** The user's own. They need no feature, and are not shown the text without its escapes. */
  private final List<PatternFinder> patterns;

  private final UnaryOperator<String> replacement;
  private final boolean hidesCredentials;

  /** The features of which any search needs one. */
  private final int needs;

  TextRedactor(
      Set<String> keys,
      List<ReadyPatterns.Search> ready,
      List<Pattern> patterns,
      @Nullable UnaryOperator<String> replacement) {
    this.keys = new KeyNames(keys);
    this.keyValues = new KeyValueFinder(this.keys);
    this.ready = ready;
    this.patterns = patterns.stream().map(own -> new PatternFinder(own, match -> true)).toList();
    this.replacement = requireNonNullElse(replacement, secret -> MASK);
    this.hidesCredentials =
        ready.stream().anyMatch(search -> search.kind() == Sensitive.CREDENTIAL);
    int always = Prefilter.UNUSUAL | (keys.isEmpty() ? 0 : Prefilter.LINK);
    this.needs =
        ready.stream().mapToInt(ReadyPatterns.Search::needs).reduce(always, (a, b) -> a | b);
  }

  /** Whether the value of a field or label with this name is a secret. */
  boolean hidesKey(String key) {
    int length = AUTHORIZATION.length();
    return keys.hides(key)
        || (hidesCredentials
            && key.regionMatches(true, key.length() - length, AUTHORIZATION, 0, length));
  }

  boolean hasSecret(String text) {
    return !redact(text).equals(text);
  }

  String redact(String text) {
    return redact(text, Prefilter::featuresOf);
  }

  /** What cannot be searched is hidden whole. */
  String redact(String text, ToIntFunction<String> prefilter) {
    BitSet secret;
    try {
      int features = prefilter.applyAsInt(text);
      if ((features & needs) == 0 && patterns.isEmpty()) {
        return text;
      }
      secret = find(text, features, prefilter, 1);
      for (PatternFinder own : patterns) {
        own.markMetered(text, secret);
      }
      markBeforeCuts(text, secret);
    } catch (OutOfMemoryError shortage) {
      throw shortage;
    } catch (Throwable fault) {
      return MASK;
    }
    if (secret.isEmpty()) {
      return text;
    }
    StringBuilder out = new StringBuilder();
    int shownFrom = 0;
    for (int start; (start = secret.nextSetBit(shownFrom)) >= 0; ) {
      if (out.length() > 2 * Limits.ENTRY_BYTES) {
        return out + Text.CUT;
      }
      out.append(text, shownFrom, start);
      shownFrom = secret.nextClearBit(start);
      out.append(replace(text.substring(start, shownFrom)));
    }
    return out.append(text, shownFrom, text.length()).toString();
  }

  String replace(String secret) {
    try {
      return requireNonNull(replacement.apply(secret));
    } catch (OutOfMemoryError shortage) {
      throw shortage;
    } catch (Throwable fault) {
      return MASK;
    }
  }

  private BitSet find(String text, int features, ToIntFunction<String> prefilter, int layer) {
    BitSet secret = new BitSet();
    if ((features & needs & Prefilter.LINK) != 0) {
      keyValues.mark(text, secret);
    }
    for (ReadyPatterns.Search search : ready) {
      if ((features & search.needs()) != 0) {
        search.finder().accept(text, secret);
      }
    }
    DecodedText decoded =
        (features & Prefilter.UNUSUAL) != 0 && layer < MOST_LAYERS ? DecodedText.of(text) : null;
    if (decoded != null) {
      String plain = decoded.text();
      decoded.carryBack(find(plain, prefilter.applyAsInt(plain), prefilter, layer + 1), secret);
    }
    return secret;
  }

  /**
   * Oversize text was cut on the caller's thread, perhaps through a secret that no longer matches.
   */
  private void markBeforeCuts(String text, BitSet secret) {
    for (int from = 0, cut;
        (cut = text.indexOf(Text.CUT, from)) >= 0;
        from = cut + Text.CUT.length()) {
      String before = text.substring(from, cut);
      if (!ready.isEmpty()) {
        secret.set(from + ReadyPatterns.startOfCutSecret(before), cut);
      }
      for (PatternFinder own : patterns) {
        secret.set(from + own.startOfCutSecret(before), cut);
      }
    }
  }
}
