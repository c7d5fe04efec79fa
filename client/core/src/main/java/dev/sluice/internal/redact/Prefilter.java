package dev.sluice.internal.redact;

/**
 * Notes in one pass which features a text has, as bits. Most text has none, and so needs no search.
 * Each feature is necessary for its kind of secret, and none is sufficient.
 */
final class Prefilter {
  // Kinds of character. The first four only serve to measure numbers.
  private static final int DIGIT = 1;
  private static final int HEX = 1 << 1;
  private static final int MARK = 1 << 2;
  private static final int PLUS = 1 << 3;
  static final int AT_SIGN = 1 << 4;

  /** What may follow a key's name before its value, or start an option. */
  static final int LINK = 1 << 5;

  /** What may start an escape or a cut, or has a plainer form. */
  static final int UNUSUAL = 1 << 6;

  /** By the last five bits of three characters, which are the same for both cases of a letter. */
  private static final byte[] WORDS = new byte[1 << 15];

  // Three characters in a row, of either case.
  static final int BEARER = word(0, "rer");
  static final int AUTHORIZATION = word(1, "riz");
  static final int JSON_WEB_TOKEN = word(2, "eyj eya ewo ew0");
  static final int ISSUED_CREDENTIAL =
      word(3, "iza a29 1// csp kia sia ghp gho ghu ghs ghr b_p xox xap k_l k_t");
  static final int PRIVATE_KEY = word(4, "---");
  static final int URL = word(5, "://");
  static final int MAC_LABEL = word(6, "mac");
  static final int PHONE_LABEL = word(7, "el:");

  // Enough digits in the right arrangement.
  static final int CARD_DIGITS = 1 << 16;
  static final int PHONE_DIGITS = 1 << 17;
  static final int IPV4_DIGITS = 1 << 18;
  static final int IPV6_DIGITS = 1 << 19;
  static final int MAC_DIGITS = 1 << 20;

  private static final byte[] KINDS = new byte[128];

  /** The most characters between two groups of a card's or a telephone's number. */
  private static final int LONGEST_GAP = 3;

  static {
    classify("0123456789", DIGIT | HEX);
    classify("abcdefABCDEF", HEX);
    classify("@", AT_SIGN);
    classify("+", PLUS);
    classify("=:<>\"-", LINK);
    classify("\\%&", UNUSUAL);
    classify(":.-", MARK);
  }

  private Prefilter() {}

  static int featuresOf(String text) {
    int kinds = 0;
    int words = 0;
    int trigram = 0;
    int digits = 0;
    int marks = 0;
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int kind = kindOf(next);
      trigram = shift(trigram, next);
      words |= WORDS[trigram];
      kinds |= kind;
      digits += kind & DIGIT;
      marks += (kind & MARK) / MARK;
    }
    boolean mayHaveNumber = digits >= 7 || marks >= 2 || (text.length() >= 13 && marks > 0);
    return kinds | (words & 0xFF) << 8 | (mayHaveNumber ? numbersIn(text, (kinds & PLUS) != 0) : 0);
  }

  private static int numbersIn(String text, boolean hasPlus) {
    int found = 0;
    int number = 0; // The digits of one number, whose groups may stand a little apart.
    boolean grouped = false;
    int lastDigit = -LONGEST_GAP - 2;
    int hex = 0; // Hexadecimal digits in a row, but for colons, dots and hyphens.
    int longestHex = 0;
    int dottedDigits = 0;
    int colons = 0;
    char previous = ' ';
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int kind = kindOf(next);
      if ((kind & DIGIT) != 0) {
        boolean goesOn = i - lastDigit <= LONGEST_GAP + 1;
        grouped = goesOn && (grouped || i - lastDigit > 1);
        number = goesOn ? number + 1 : 1;
        dottedDigits += previous == '.' && i - lastDigit == 2 ? 1 : 0;
        lastDigit = i;
        found |= number >= 12 ? CARD_DIGITS : 0;
        // Without a plus sign, only its groups tell a telephone's number from any other.
        found |= (grouped && number >= 9) || (hasPlus && number >= 7) ? PHONE_DIGITS : 0;
      } else if (next >= 'A' && next != '_') {
        lastDigit = -LONGEST_GAP - 2;
      } else if (next == ':') {
        found |= ++colons >= 6 || previous == ':' ? IPV6_DIGITS : 0;
        lastDigit = -LONGEST_GAP - 2;
      }
      hex = (kind & HEX) != 0 ? hex + 1 : (kind & MARK) != 0 ? hex : 0;
      longestHex = Math.max(longestHex, hex);
      previous = next;
    }
    found |= dottedDigits >= 3 ? IPV4_DIGITS : 0;
    return found | (longestHex >= 12 || (longestHex >= 6 && colons >= 5) ? MAC_DIGITS : 0);
  }

  private static int kindOf(char character) {
    return character < KINDS.length ? KINDS[character] : UNUSUAL;
  }

  private static int shift(int trigram, int next) {
    return (trigram << 5 | (next & 31)) & (WORDS.length - 1);
  }

  private static int word(int index, String trigrams) {
    for (String trigram : trigrams.split(" ", -1)) {
      WORDS[trigram.chars().reduce(0, Prefilter::shift)] |= (byte) (1 << index);
    }
    return 1 << (8 + index);
  }

  private static void classify(String characters, int kind) {
    characters.chars().forEach(character -> KINDS[character] |= (byte) kind);
  }
}
