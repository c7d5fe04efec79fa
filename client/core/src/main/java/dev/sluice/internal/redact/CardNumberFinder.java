package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.regex.Pattern;

/**
 * Finds payment cards' numbers by ISO/IEC 7812: an issuer's prefix, its length and a Luhn digit.
 */
final class CardNumberFinder {
  /** Nineteen digits in six groups, with the widest gaps. */
  private static final int LONGEST = 34;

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

  /**
   * Groups have up to six digits, but for the halves of sixteen and UnionPay's six and thirteen.
   */
  private static final String GROUPS =
      "(?:\\d{4,6}(?:~\\d{3,6})*~\\d{1,6}|\\d{8}~\\d{8}|\\d{6}~\\d{10,}|\\d+)"
          .replace("~", "[ ._\\t+-]{1,3}");

  /** Not in a fraction, nor in a word that has further digits, as a hex id does. */
  private static final Pattern LAYOUT =
      Pattern.compile(
          "(?<!\\d\\.)(?:(?<!\\p{Alpha})"
              + GROUPS
              + "(?!\\p{Alpha})|(?<!\\d\\p{Alpha}{1,32})\\d{15,}(?!\\p{Alpha}{1,32}\\d))");

  /** A short number is none after this, since the last groups of a UUID can all be digits. */
  private static final Pattern IN_ID = Pattern.compile("(?<=\\p{Alnum}-)\\d.*");

  private CardNumberFinder() {}

  /** The first group has four digits or more. */
  static void mark(String text, BitSet secret) {
    for (int at = 0; at < text.length(); at++) {
      if (isDigit(text, at) && !isDigit(text, at - 1) && isDigit(text, at + 3)) {
        markFrom(text, at, secret);
      }
    }
  }

  /** Tries the end of each group, since an expiry date may follow the number. */
  private static void markFrom(String text, int start, BitSet secret) {
    StringBuilder digits = new StringBuilder();
    for (int end = start + 1; end <= start + LONGEST; end++) {
      if (isDigit(text, end - 1)) {
        digits.append(text.charAt(end - 1));
        if (digits.length() >= 12
            && !isDigit(text, end)
            && isIssued(digits)
            && matches(LAYOUT, text, start, end)
            && (digits.length() >= 15 || !matches(IN_ID, text, start, end))) {
          secret.set(start, end);
        }
      }
    }
  }

  private static boolean isIssued(CharSequence digits) {
    int luhn = 0;
    for (int i = 0; i < digits.length(); i++) {
      int weighted = (digits.charAt(digits.length() - 1 - i) - '0') << (i % 2);
      luhn += weighted / 10 + weighted % 10;
    }
    return luhn % 10 == 0 && ISSUED.matcher(digits).matches();
  }

  private static boolean matches(Pattern pattern, String text, int start, int end) {
    return pattern.matcher(text).useTransparentBounds(true).region(start, end).matches();
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
