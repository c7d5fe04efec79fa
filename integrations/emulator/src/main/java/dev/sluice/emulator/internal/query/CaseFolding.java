package dev.sluice.emulator.internal.query;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** Unicode's NFKC case folding, from the parts of it that the JDK has. */
final class CaseFolding {
  private static final int DOTLESS_I = 0x131;

  /** The code points with the property Default_Ignorable_Code_Point. */
  private static final Pattern IGNORABLE =
      Pattern.compile(
          "[\\x{AD}\\x{34F}\\x{61C}\\x{115F}\\x{1160}\\x{17B4}\\x{17B5}\\x{180B}-\\x{180F}"
              + "\\x{200B}-\\x{200F}\\x{202A}-\\x{202E}\\x{2060}-\\x{206F}\\x{3164}"
              + "\\x{FE00}-\\x{FE0F}\\x{FEFF}\\x{FFA0}\\x{FFF0}-\\x{FFF8}\\x{1BCA0}-\\x{1BCA3}"
              + "\\x{1D173}-\\x{1D17A}\\x{E0000}-\\x{E0FFF}]");

  private CaseFolding() {}

  static String fold(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) > 0x7F) {
        return foldUnicode(text);
      }
    }
    return text.toLowerCase(Locale.ROOT);
  }

  private static String foldUnicode(String text) {
    String plain =
        Normalizer.normalize(IGNORABLE.matcher(text).replaceAll(""), Normalizer.Form.NFKD);
    StringBuilder folded = new StringBuilder(plain.length());
    for (int i = 0; i < plain.length(); i = plain.offsetByCodePoints(i, 1)) {
      int c = Character.toLowerCase(plain.codePointAt(i));
      if (c == 'ß') {
        folded.append("ss");
      } else {
        // By way of upper case, letters with two lower cases, such as sigma, get one.
        folded.appendCodePoint(
            c == DOTLESS_I ? c : Character.toLowerCase(Character.toUpperCase(c)));
      }
    }
    return Normalizer.normalize(folded, Normalizer.Form.NFC);
  }
}
