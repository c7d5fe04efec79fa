package dev.sluice.internal.redact;

import java.util.BitSet;

/** Finds one kind of secret in text. */
public interface Finder {
  /**
   * Sets the bit of each character that belongs to a secret. It may throw, which hides them all.
   */
  void mark(String text, BitSet secret);

  /** Whether a text with these clues needs the search at all. */
  default boolean mayFind(Prefilter clues) {
    return true;
  }

  /** Like the other, for one that is made of several searches and can leave some out. */
  default void mark(String text, Prefilter clues, BitSet secret) {
    mark(text, secret);
  }

  /** Returns where a secret starts that the text's end may have cut short, or the text's length. */
  default int startOfCutSecret(String text) {
    return text.length();
  }

  /** Whether the value of a field or label with this name is such a secret. */
  default boolean hidesKey(String key) {
    return false;
  }

  /** Whether it is also shown the text without its escapes. The user's own patterns are not. */
  default boolean searchesDecoded() {
    return true;
  }
}
