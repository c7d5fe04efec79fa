package dev.sluice.internal.redact;

/** Follows the brackets of a text from its start, in one pass. */
final class BracketTracker {
  private static final String OPENERS = "([{";
  static final String CLOSERS = ")]}";

  private final String text;
  private final StringBuilder awaited = new StringBuilder();
  private int position;

  BracketTracker(String text) {
    this.text = text;
  }

  /**
   * Returns what would close the brackets that are open at this place, the innermost last. No call
   * may ask for an earlier place than the one before. The next call changes the result.
   */
  CharSequence closersAt(int place) {
    for (; position < place; position++) {
      char next = text.charAt(position);
      int kind = OPENERS.indexOf(next);
      if (kind >= 0) {
        awaited.append(CLOSERS.charAt(kind));
      } else if (!awaited.isEmpty() && awaited.charAt(awaited.length() - 1) == next) {
        awaited.setLength(awaited.length() - 1);
      }
    }
    return awaited;
  }

  /** Leaves out a secret, whose brackets mean nothing. */
  void skip(int from, int to) {
    closersAt(from);
    position = Math.max(position, to);
  }

  static boolean isOpener(char character) {
    return OPENERS.indexOf(character) >= 0;
  }

  static boolean isCloser(char character) {
    return CLOSERS.indexOf(character) >= 0;
  }
}
