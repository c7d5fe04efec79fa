package dev.sluice.internal.redact;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Text;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Replaces the secrets in a text. It throws only for want of memory. Thread-safe. */
final class TextRedactor {
  /** Such as a URL in the query of a URL, in JSON that is inside a JSON string. */
  private static final int MOST_LAYERS = 5;

  private final List<Finder> finders;
  private final UnaryOperator<String> replacement;

  /** Whether a pattern of the user's is among the finders, of which no clue tells. */
  private final boolean searchesAlways;

  private final Function<String, Prefilter> reader;

  TextRedactor(RedactionRules rules) {
    this(rules, Prefilter::of);
  }

  TextRedactor(RedactionRules rules, Function<String, Prefilter> reader) {
    this.reader = reader;
    KeyNames keys = new KeyNames(rules.keys());
    this.finders =
        Stream.concat(
                keys.isEmpty() ? Stream.empty() : Stream.of(new KeyValueFinder(keys)),
                rules.finders().stream())
            .toList();
    this.searchesAlways = finders.stream().anyMatch(finder -> finder.mayFind(Prefilter.of("")));
    this.replacement = requireNonNullElse(rules.replacement(), secret -> Redactor.MASK);
  }

  boolean hidesKey(String key) {
    for (Finder finder : finders) {
      if (finder.hidesKey(key)) {
        return true;
      }
    }
    return false;
  }

  /** What cannot be searched is hidden whole. */
  String redact(String text) {
    BitSet secret;
    try {
      Prefilter clues = reader.apply(text);
      if (!searchesAlways
          && !clues.isUnusual()
          && !clues.mayHaveKey()
          && !clues.hasAnyOfReadyKinds()) {
        return text;
      }
      secret = find(text, clues, 1);
      markBeforeCuts(text, secret);
    } catch (OutOfMemoryError shortage) {
      throw shortage;
    } catch (Throwable fault) {
      return Redactor.MASK;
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
      return Redactor.MASK;
    }
  }

  private BitSet find(String text, Prefilter clues, int layer) {
    BitSet secret = new BitSet();
    for (Finder finder : finders) {
      if (finder.mayFind(clues) && (layer == 1 || finder.searchesDecoded())) {
        finder.mark(text, clues, secret);
      }
    }
    DecodedText decoded = clues.isUnusual() && layer < MOST_LAYERS ? DecodedText.of(text) : null;
    if (decoded != null) {
      String plain = decoded.text();
      decoded.carryBack(find(plain, reader.apply(plain), layer + 1), secret);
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
      for (Finder finder : finders) {
        secret.set(from + finder.startOfCutSecret(before), cut);
      }
    }
  }
}
