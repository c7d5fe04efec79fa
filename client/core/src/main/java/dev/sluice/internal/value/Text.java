package dev.sluice.internal.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Measures and cuts text by its UTF-8 length, which is what the service's limits count. */
public final class Text {
  /**
   * Stands at the end of whatever was cut short. It is an instance of its own, so that a member of
   * ours can be told from a user's equal text.
   */
  public static final String CUT = new String("…[truncated]".toCharArray());

  private static final int CUT_BYTES = CUT.getBytes(UTF_8).length;

  private Text() {}

  /** Returns the UTF-8 length, or some larger number than {@code limit} once it is past that. */
  public static int utf8Length(String text, int limit) {
    int bytes = 0;
    for (int i = 0; i < text.length() && bytes <= limit; ) {
      int codePoint = text.codePointAt(i);
      bytes += utf8Length(codePoint);
      i += Character.charCount(codePoint);
    }
    return bytes;
  }

  public static boolean fits(String text, int maxBytes) {
    return text.length() <= maxBytes / 3 || utf8Length(text, maxBytes) <= maxBytes;
  }

  /** Returns the text if it fits, else as many whole characters as fit before {@link #CUT}. */
  public static String clip(String text, int maxBytes) {
    if (fits(text, maxBytes)) {
      return text;
    }
    int end = 0;
    for (int room = maxBytes - CUT_BYTES; ; ) {
      int codePoint = text.codePointAt(end);
      room -= utf8Length(codePoint);
      if (room < 0) {
        return text.substring(0, end) + CUT;
      }
      end += Character.charCount(codePoint);
    }
  }

  /** Replaces lone surrogates, for which UTF-8 has no form, with U+FFFD. */
  public static String wellFormed(String text) {
    char[] repaired = null;
    int first = 0;
    while (first < text.length() && text.charAt(first) < Character.MIN_SURROGATE) {
      first++;
    }
    for (int i = first; i < text.length(); ) {
      int codePoint = text.codePointAt(i);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        repaired = repaired == null ? text.toCharArray() : repaired;
        repaired[i] = '\uFFFD';
      }
      i += Character.charCount(codePoint);
    }
    return repaired == null ? text : new String(repaired);
  }

  /** Escapes whatever could start a line or steer a terminal, the direction of text included. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      if (next == '\n') {
        out.append("\\n");
      } else if (isUnprintable(next)) {
        out.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        out.append(next);
      }
    }
    return out.toString();
  }

  /** Controls, line and paragraph separators, and the marks that reorder text. */
  public static boolean isUnprintable(int character) {
    return Character.isISOControl(character)
        || (character >= 0x2028 && character <= 0x202E)
        || (character >= 0x2066 && character <= 0x2069);
  }

  /** Returns {@code String.valueOf(value)}, or a mark if that throws. */
  public static String of(@Nullable Object value) {
    try {
      String text = String.valueOf(value);
      return text == null ? "null" : text;
    } catch (Throwable fault) {
      return unreadable(fault);
    }
  }

  /** Names only the fault's type, since reading its message could throw in turn. */
  public static String unreadable(Throwable fault) {
    return "[unreadable: " + fault.getClass().getName() + "]";
  }

  /** A lone surrogate counts three bytes, like the U+FFFD that is sent in its place. */
  private static int utf8Length(int codePoint) {
    return codePoint < 0x80 ? 1 : codePoint < 0x800 ? 2 : codePoint < 0x10000 ? 3 : 4;
  }
}
