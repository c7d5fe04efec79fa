package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.function.Predicate;

/** Finds one kind of secret in text. */
public interface Finder {
  /**
   * Sets the bit of each character that belongs to a secret. It may throw, which hides them all.
   */
  void mark(String text, BitSet secret);

  /** Returns where a secret starts that the text's end may have cut short, or the text's length. */
  default int startOfCutSecret(String text) {
    return text.length();
  }

  /** Searches only text with the clue. A secret that was cut short may have lost its clue. */
  default Finder onlyIf(Predicate<String> clue) {
    Finder all = this;
    return new Finder() {
      @Override
      public void mark(String text, BitSet secret) {
        if (clue.test(text)) {
          all.mark(text, secret);
        }
      }

      @Override
      public int startOfCutSecret(String text) {
        return all.startOfCutSecret(text);
      }
    };
  }
}
