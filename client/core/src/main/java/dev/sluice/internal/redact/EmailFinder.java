package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds addresses by RFC 5322 and RFC 6531, working outwards from each {@code @}. */
final class EmailFinder {
  /** Longer than the standard allows, since mailing lists exceed that. */
  private static final int LONGEST_LOCAL_PART = 254;

  private static final String LABEL = "[\\p{L}\\p{N}\\p{M}_-]";

  /**
   * The last label starts with a letter, which a version, as in {@code left-pad@1.3.0}, does not.
   */
  private static final Pattern DOMAIN =
      Pattern.compile(
          "(?:"
              + LABEL
              + "{1,63}+\\.){1,32}\\p{L}"
              + LABEL
              + "{1,62}+"
              + "|\\[(?:IPv6:)?[\\p{XDigit}:.]{3,45}]|localhost\\b|\\d{1,3}(?:\\.\\d{1,3}){3}");

  /** What is more likely before an address than in it. */
  private static final Pattern PREFIX =
      Pattern.compile(
          "(?:(?<=\\\\)[nrt])?" // The letter of an escape.
              + "(?:(?:.*&)?[^+=&]*+=)?" // Pairs, and a key, which has no plus sign.
              + "['`{|*.!&=]*");

  private EmailFinder() {}

  static void mark(String text, BitSet secret) {
    for (int at = text.indexOf('@'); at >= 0; at = text.indexOf('@', at + 1)) {
      int start =
          at > 0 && text.charAt(at - 1) == '"' ? startOfQuoted(text, at) : startOfAtoms(text, at);
      if (start < at) {
        Matcher domain = DOMAIN.matcher(text).region(at + 1, text.length());
        if (domain.lookingAt()) {
          secret.set(start, domain.end());
        }
      }
    }
  }

  private static int startOfQuoted(String text, int at) {
    for (int i = at - 2; i >= 0 && at - i < LONGEST_LOCAL_PART; i--) {
      if (text.charAt(i) == '"' && !text.startsWith("\\", i - 1)) {
        return i;
      }
    }
    return at;
  }

  private static int startOfAtoms(String text, int at) {
    int start = at;
    while (start > 0 && at - start < LONGEST_LOCAL_PART && isInAtom(text.charAt(start - 1))) {
      start--;
    }
    Matcher prefix = PREFIX.matcher(text).useTransparentBounds(true);
    return start < at && prefix.region(start, at - 1).lookingAt() ? prefix.end() : start;
  }

  /** A slash is left out, since it more likely ends a path. */
  private static boolean isInAtom(char character) {
    int type = Character.getType(character);
    return Character.isLetterOrDigit(character)
        || ".!#$%&'*+=^_`{|}~-".indexOf(character) >= 0
        || type == Character.NON_SPACING_MARK
        || type == Character.COMBINING_SPACING_MARK
        || type == Character.SURROGATE;
  }
}
