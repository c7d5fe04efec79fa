package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.regex.Pattern;

/**
 * Finds payment cards' numbers by ISO/IEC 7812: an issuer's prefix, its length and a Luhn digit.
 */
final class CardNumberFinder {
  private static final int MOST_DIGITS = 19;

  private static final Pattern ISSUED =
      Pattern.compile(
          String.join(
              "|",
              "4\\d{12}(?:\\d{3}){0,2}", // Visa
              "(?:2[2-7]|3[15]|5\\d|6\\d|8[12])\\d{14,17}", // Mastercard, Mir, JCB, Discover,
              // UnionPay, RuPay
              "3[47]\\d{13}", // American Express
              "3[0689]\\d{12,17}", // Diners Club
              "(?:1\\d{3}|2131)\\d{11}", // UATP, and JCB's older numbers
              "(?:50[1-3][08]|5893|6304|6759|676[1-3])\\d{8,11}", // Maestro's short numbers
              "(?:1946|8600|9704|9792|9860)\\d{12,15}")); // National schemes

  private CardNumberFinder() {}

  static void mark(String text, BitSet secret) {
    for (int at = 0; at < text.length(); at++) {
      if (isDigit(text, at) && !isDigit(text, at - 1)) {
        markFrom(text, at, secret);
      }
    }
  }

  /** Tries each run of groups that starts here, since an expiry date may follow the number. */
  private static void markFrom(String text, int start, BitSet secret) {
    int digits = 0;
    int previous = 0;
    for (int at = start; isDigit(text, at); at = afterSeparator(text, at)) {
      int group = at;
      while (isDigit(text, at) && digits <= MOST_DIGITS) {
        at++;
        digits++;
      }
      int size = at - group;
      if (digits > MOST_DIGITS || (group > start && !mayFollow(previous, size, digits))) {
        return;
      }
      if (digits >= 12
          && standsAlone(text, start, at, digits)
          && isCard(text.substring(start, at))) {
        secret.set(start, at);
      }
      if (size < (group == start ? 4 : 3)) {
        return;
      }
      previous = size;
    }
  }

  /**
   * Groups have up to six digits, but for the halves of sixteen and UnionPay's six and thirteen.
   */
  private static boolean mayFollow(int previous, int size, int digits) {
    return (previous <= 6 && size <= 6)
        || (digits == previous + size
            && ((previous == 8 && size == 8) || (previous == 6 && size >= 10)));
  }

  private static int afterSeparator(String text, int at) {
    int end = at;
    while (end < text.length() && end - at < 3 && " -._\t+".indexOf(text.charAt(end)) >= 0) {
      end++;
    }
    return end;
  }

  /** Not in a fraction, nor in a word that has further digits, as a hex id does. */
  private static boolean standsAlone(String text, int start, int end, int digits) {
    int before = start;
    while (isLetter(text, before - 1) && start - before < 32) {
      before--;
    }
    int after = end;
    while (isLetter(text, after) && after - end < 32) {
      after++;
    }
    boolean inWord = before < start || after > end;
    boolean inFraction = text.startsWith(".", start - 1) && isDigit(text, start - 2);
    // The last groups of a UUID can all be digits.
    boolean inId =
        text.startsWith("-", start - 1)
            && digits < 15
            && (isDigit(text, start - 2) || isLetter(text, start - 2));
    return !inFraction
        && !inId
        && (!inWord
            || (digits >= 15
                && digits == end - start
                && !isDigit(text, before - 1)
                && !isDigit(text, after)));
  }

  private static boolean isCard(String written) {
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < written.length(); i++) {
      if (isDigit(written, i)) {
        digits.append(written.charAt(i));
      }
    }
    int luhn = 0;
    for (int i = 0; i < digits.length(); i++) {
      int weighted = (digits.charAt(digits.length() - 1 - i) - '0') << (i % 2);
      luhn += weighted / 10 + weighted % 10;
    }
    return luhn % 10 == 0 && ISSUED.matcher(digits).matches();
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }

  private static boolean isLetter(String text, int at) {
    return at >= 0
        && at < text.length()
        && text.charAt(at) < 0x80
        && Character.isLetter(text.charAt(at));
  }
}
