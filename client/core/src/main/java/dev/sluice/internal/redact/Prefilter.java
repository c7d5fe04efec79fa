package dev.sluice.internal.redact;

/**
 * What one pass over a text tells of the secrets that it could hold. Most text has no clue of any,
 * and so needs no search. Each clue is necessary for its kind of secret, and none is sufficient.
 */
public final class Prefilter {
  /** Three letters in a row, of either case, without which some search cannot match. */
  enum Word {
    BEARER("rer"),
    AUTHORIZATION("riz"),
    JSON_WEB_TOKEN("eyj", "eya", "ewo", "ew0"),
    ISSUED_CREDENTIAL(
        "iza", "a29", "1//", "csp", "kia", "sia", "ghp", "gho", "ghu", "ghs", "ghr", "b_p", "xox",
        "xap", "k_l", "k_t"),
    PRIVATE_KEY("---"),
    URL("://"),
    MAC("mac"),
    TELEPHONE("el:");

    @SuppressWarnings("ImmutableEnumChecker")
    private final String[] trigrams;

    Word(String... trigrams) {
      this.trigrams = trigrams;
    }
  }

  /** For comparing the searches with and without this filter. */
  static final Prefilter ALL = new Prefilter();

  /** By the last five bits of three characters, which are the same for both cases of a letter. */
  private static final byte[] WORDS = new byte[1 << 15];

  private static final int DIGIT = 1;
  private static final int HEX = 2;
  private static final int AT = 4;
  private static final int PLUS = 8;

  /** What may follow a key's name before its value, or start an option. */
  private static final int LINK = 16;

  /** What may start an escape or a cut, or has a plainer form. */
  private static final int UNUSUAL = 32;

  private static final int MARK = 64;
  private static final byte[] KINDS = new byte[128];

  /** The most characters between two groups of a card's or a telephone's number. */
  private static final int LONGEST_GAP = 3;

  static {
    for (Word word : Word.values()) {
      for (String trigram : word.trigrams) {
        WORDS[trigram.chars().reduce(0, Prefilter::shift)] |= (byte) (1 << word.ordinal());
      }
    }
    classify("0123456789", DIGIT | HEX);
    classify("abcdefABCDEF", HEX);
    classify("@", AT);
    classify("+", PLUS);
    classify("=:<>\"-", LINK);
    classify("\\%&", UNUSUAL);
    classify(":.-", MARK);
    ALL.kinds = -1;
    ALL.words = -1;
    ALL.longestNumber = Integer.MAX_VALUE;
    ALL.longestGroupedNumber = Integer.MAX_VALUE;
    ALL.longestHex = Integer.MAX_VALUE;
    ALL.dottedDigits = Integer.MAX_VALUE;
    ALL.colons = Integer.MAX_VALUE;
  }

  private int kinds;
  private int words;

  /** The most digits in one number, whose groups may stand a little apart. */
  private int longestNumber;

  private int longestGroupedNumber;

  /** The most hexadecimal digits in a row, but for single colons, dots and hyphens. */
  private int longestHex;

  private int dottedDigits;
  private int colons;
  private boolean doubleColon;

  private Prefilter() {}

  static Prefilter of(String text) {
    Prefilter clues = new Prefilter();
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
    clues.kinds = kinds;
    clues.words = words;
    if (digits >= 7 || marks >= 2 || (text.length() >= 13 && marks > 0)) {
      clues.measureNumbers(text);
    }
    return clues;
  }

  boolean has(Word word) {
    return (words & (1 << word.ordinal())) != 0;
  }

  /** Whether it may have an escape, a cut or a character that is not ASCII. */
  boolean isUnusual() {
    return (kinds & UNUSUAL) != 0;
  }

  /** Whether any of the ready patterns could match. */
  boolean hasAnyOfReadyKinds() {
    return words != 0
        || mayHaveEmail()
        || mayHaveCard()
        || mayHavePhone()
        || mayHaveIpv4()
        || mayHaveIpv6()
        || mayHaveMac();
  }

  boolean mayHaveKey() {
    return (kinds & LINK) != 0;
  }

  boolean mayHaveEmail() {
    return (kinds & AT) != 0;
  }

  boolean mayHaveCard() {
    return longestNumber >= 12;
  }

  /** Without a plus sign, only its groups tell one from any other number. */
  boolean mayHavePhone() {
    return longestGroupedNumber >= 9 || (longestNumber >= 7 && (kinds & PLUS) != 0);
  }

  boolean mayHaveIpv4() {
    return dottedDigits >= 3;
  }

  boolean mayHaveIpv6() {
    return doubleColon || colons >= 6;
  }

  boolean mayHaveMac() {
    return longestHex >= 12 || (longestHex >= 6 && colons >= 5);
  }

  private void measureNumbers(String text) {
    int number = 0;
    boolean grouped = false;
    int lastDigit = -LONGEST_GAP - 2;
    int hex = 0;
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
        longestNumber = Math.max(longestNumber, number);
        longestGroupedNumber = Math.max(longestGroupedNumber, grouped ? number : 0);
      } else if (next >= 'A' && next != '_') {
        lastDigit = -LONGEST_GAP - 2;
      } else if (next == ':') {
        colons++;
        doubleColon |= previous == ':';
        lastDigit = -LONGEST_GAP - 2;
      }
      hex = (kind & HEX) != 0 ? hex + 1 : (kind & MARK) != 0 ? hex : 0;
      longestHex = Math.max(longestHex, hex);
      previous = next;
    }
  }

  private static int kindOf(char character) {
    return character < KINDS.length ? KINDS[character] : UNUSUAL;
  }

  private static int shift(int trigram, int next) {
    return (trigram << 5 | (next & 31)) & (WORDS.length - 1);
  }

  private static void classify(String characters, int kind) {
    characters.chars().forEach(character -> KINDS[character] |= (byte) kind);
  }
}
