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
  private static final Map<String, Character> ENTITIES =
      Map.of("&quot;", '"', "&apos;", '\'', "&lt;", '<', "&gt;", '>', "&amp;", '&', "&nbsp;", ' ');

  private static final Pattern NUMERIC_ENTITY =
      Pattern.compile("&#([xX]|(?=\\d{1,4};))(\\p{XDigit}{1,4});");

  private final String source;
  private final StringBuilder plain;

  /** Where each character starts in the source, and last the source's length. */
  private final int[] starts;

  private DecodedText(String source) {
    this.source = source;
    this.plain = new StringBuilder(source.length());
    this.starts = new int[source.length() + 1];
    for (int i = 0; i < source.length(); i = decodeAt(i)) {
      starts[plain.length()] = i;
    }
    starts[plain.length()] = source.length();
  }

  /** Returns null if there is nothing to undo. */
  static @Nullable DecodedText of(String source) {
    for (int i = 0; i < source.length(); i++) {
      char next = source.charAt(i);
      if (next == '\\' || next == '%' || next == '&' || plainFormOf(next) != next) {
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

  /** Appends one character, and returns where the next starts. */
  private int decodeAt(int at) {
    char first = source.charAt(at);
    if (first == '\\' && at + 1 < source.length()) {
      int escape = "\"'\\/nrt".indexOf(source.charAt(at + 1));
      if (escape >= 0) {
        return append("\"'\\/\n\r\t".charAt(escape), at + 2);
      }
      int digits = source.charAt(at + 1) == 'u' ? 4 : source.charAt(at + 1) == 'x' ? 2 : 0;
      if (digits > 0 && hexAt(at + 2, digits) >= 0) {
        return append(hexAt(at + 2, digits), at + 2 + digits);
      }
    } else if (first == '%' && hexAt(at + 1, 2) >= 0) {
      return decodePercent(at);
    } else if (first == '&') {
      return decodeEntity(at);
    }
    return append(first, at + 1);
  }

  /** Joins the bytes of a UTF-8 character of up to three. */
  private int decodePercent(int at) {
    int lead = hexAt(at + 1, 2);
    int more = lead >= 0xF0 ? 0 : lead >= 0xE0 ? 2 : lead >= 0xC2 ? 1 : 0;
    int character = more == 0 ? lead : lead & (0x3F >> more);
    for (int i = 1; i <= more; i++) {
      int next = source.startsWith("%", at + 3 * i) ? hexAt(at + 3 * i + 1, 2) : -1;
      if ((next & 0xC0) != 0x80) {
        return append(lead, at + 3);
      }
      character = character << 6 | (next & 0x3F);
    }
    return append(character, at + 3 * (more + 1));
  }

  private int decodeEntity(int at) {
    for (Map.Entry<String, Character> entity : ENTITIES.entrySet()) {
      if (source.startsWith(entity.getKey(), at)) {
        return append(entity.getValue(), at + entity.getKey().length());
      }
    }
    Matcher number =
        source.startsWith("&#", at)
            ? NUMERIC_ENTITY.matcher(source).region(at, source.length())
            : null;
    if (number == null || !number.lookingAt()) {
      return append('&', at + 1);
    }
    return append(
        Integer.parseInt(number.group(2), number.group(1).isEmpty() ? 10 : 16), number.end());
  }

  private int append(int character, int next) {
    plain.append(plainFormOf((char) character));
    return next;
  }

  /** Returns -1 unless so many hex digits stand there. */
  private int hexAt(int at, int count) {
    for (int i = at; i < at + count; i++) {
      if (i >= source.length() || !HexFormat.isHexDigit(source.charAt(i))) {
        return -1;
      }
    }
    return HexFormat.fromHexDigits(source, at, at + count);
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
