package dev.sluice.internal.redact;

import java.util.BitSet;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Text with one layer of escapes undone: those of JSON, of URLs and of HTML. Typographic digits,
 * spaces and dashes become plain ones. So each finder needs to know only the plain form.
 */
final class DecodedText {
  private static final Map<String, Character> NAMED =
      Map.of(
          "&quot;", '"', "&apos;", '\'', "&lt;", '<', "&gt;", '>', "&amp;", '&', "&nbsp;", ' ',
          "\\n", '\n', "\\r", '\r', "\\t", '\t');

  /** One escaped character. In a URL, that is up to three bytes of UTF-8. */
  private static final Pattern ESCAPE =
      Pattern.compile(
          ("\\\\(?:[\"'\\\\/nrt]|uH{4}|xHH)"
                  + "|%(?i:(?:c[2-9a-f]|dH)%[89ab]H|eH(?:%[89ab]H){2}|HH)"
                  + "|&(?:quot|apos|lt|gt|amp|nbsp|#\\d{1,4}|#[xX]H{1,4});")
              .replace("H", "\\p{XDigit}"));

  private final StringBuilder plain;

  /** Where each character starts in the source, and last the source's length. */
  private final int[] starts;

  private DecodedText(String source) {
    plain = new StringBuilder(source.length());
    starts = new int[source.length() + 1];
    Matcher escape = ESCAPE.matcher(source);
    for (int at = 0; at < source.length(); starts[plain.length()] = at) {
      char next = source.charAt(at);
      boolean escaped = mayStartEscape(next) && escape.region(at, source.length()).lookingAt();
      plain.append(plainFormOf(escaped ? decode(escape.group()) : next));
      at = escaped ? escape.end() : at + 1;
    }
  }

  /** Returns null if there is nothing to undo. */
  static @Nullable DecodedText of(String source) {
    for (int i = 0; i < source.length(); i++) {
      char next = source.charAt(i);
      if (mayStartEscape(next) || plainFormOf(next) != next) {
        DecodedText decoded = new DecodedText(source);
        return source.contentEquals(decoded.plain) ? null : decoded;
      }
    }
    return null;
  }

  String text() {
    return plain.toString();
  }

  /** Marks in the source what is marked in the decoded text. */
  void carryBack(BitSet marked, BitSet inSource) {
    for (int end = 0, start; (start = marked.nextSetBit(end)) >= 0; ) {
      end = marked.nextClearBit(start);
      inSource.set(starts[start], starts[end]);
    }
  }

  private static boolean mayStartEscape(char character) {
    return character == '\\' || character == '%' || character == '&';
  }

  private static char decode(String escape) {
    int length = escape.length();
    if (escape.startsWith("%")) {
      int lead = HexFormat.fromHexDigits(escape, 1, 3);
      int character = length == 3 ? lead : lead & 0x1F;
      for (int at = 4; at < length; at += 3) {
        character = character << 6 | (HexFormat.fromHexDigits(escape, at, at + 2) & 0x3F);
      }
      return (char) character;
    } else if (escape.startsWith("&#")) {
      boolean hex = !Character.isDigit(escape.charAt(2));
      return (char) Integer.parseInt(escape, hex ? 3 : 2, length - 1, hex ? 16 : 10);
    } else if (escape.startsWith("\\") && length > 2) {
      return (char) HexFormat.fromHexDigits(escape, 2, length);
    }
    return NAMED.getOrDefault(escape, escape.charAt(1));
  }

  private static char plainFormOf(char character) {
    if (character < 0xA0) {
      return character;
    }
    if (character >= 0xFF01 && character <= 0xFF5E) { // Full-width ASCII.
      return (char) (character - 0xFF01 + '!');
    }
    return switch (Character.getType(character)) {
      case Character.DECIMAL_DIGIT_NUMBER -> (char) ('0' + Character.digit(character, 10));
      case Character.SPACE_SEPARATOR -> ' ';
      case Character.DASH_PUNCTUATION -> '-';
      default -> character == '\u2212' ? '-' : character;
    };
  }
}
