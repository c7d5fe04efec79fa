package dev.sluice.internal.volume;

import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * Makes one template of messages that differ only in numbers and ids, by folding each of those to
 * {@code #}. An id is a UUID, a word of ASCII with a digit in it, or one of 8 or more hex digits.
 * Several that only a sign such as a dot or a colon keeps apart are one.
 */
public final class Templates {
  /** What follows in a template does not count. */
  public static final int LONGEST = 200;

  private static final int MOST_READ = 1024;
  private static final String JOINERS = ".,:-_";
  private static final String UUID_SHAPE = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";

  /**
   * Each has a text's own hash, and then its folded one. The text may be secret, and is not kept.
   */
  private static final AtomicLongArray RECENT = new AtomicLongArray(1024);

  private Templates() {}

  public static String fold(String text) {
    StringBuilder folded = new StringBuilder();
    int unused = fold(text, folded);
    return folded.toString();
  }

  /** Returns a hash of the folded text. It needs no memory, and is quick for a constant. */
  public static int hashOf(String text) {
    if (text.length() > LONGEST) {
      return fold(text, null);
    }
    int own = text.hashCode() + text.length();
    int slot = (own ^ (own >>> 16)) & (RECENT.length() - 1);
    long known = RECENT.getOpaque(slot);
    if ((int) (known >> 32) == own) {
      return (int) known;
    }
    int folded = fold(text, null);
    RECENT.setOpaque(slot, (long) own << 32 | Integer.toUnsignedLong(folded));
    return folded;
  }

  private static int fold(String text, @Nullable StringBuilder out) {
    int end = Math.min(text.length(), MOST_READ);
    int hash = 0;
    int length = 0;
    for (int at = 0; at < end && length < LONGEST; ) {
      int next = endOfIds(text, at, end);
      boolean isId = next > at;
      next = isId ? next : Math.max(endOfWord(text, at, end), at + 1);
      for (int i = isId ? next - 1 : at; i < next && length < LONGEST; i++, length++) {
        char shown = isId ? '#' : text.charAt(i);
        hash = (hash ^ shown) * 0x01000193 + 1;
        if (out != null) {
          out.append(shown);
        }
      }
      at = next;
    }
    return hash;
  }

  /** Returns the start if no id is there. */
  private static int endOfIds(String text, int start, int end) {
    boolean signed = text.charAt(start) == '-' && (start == 0 || !isInWord(text.charAt(start - 1)));
    int last = start;
    for (int from = signed ? start + 1 : start, next; (next = endOfId(text, from, end)) > from; ) {
      last = next;
      from = next < end && JOINERS.indexOf(text.charAt(next)) >= 0 ? next + 1 : end;
    }
    return last;
  }

  private static int endOfId(String text, int start, int end) {
    boolean digit = false;
    boolean hex = true;
    int at = start;
    for (; at < end && isInWord(text.charAt(at)); at++) {
      digit |= text.charAt(at) <= '9';
      hex &= isHex(text.charAt(at));
    }
    if (hex && at - start >= 8) {
      return isUuid(text, start, end) ? start + UUID_SHAPE.length() : at;
    }
    return digit ? at : start;
  }

  private static boolean isUuid(String text, int start, int end) {
    boolean fits = start + UUID_SHAPE.length() <= end;
    for (int i = 0; fits && i < UUID_SHAPE.length(); i++) {
      char next = text.charAt(start + i);
      fits = UUID_SHAPE.charAt(i) == '-' ? next == '-' : isHex(next);
    }
    return fits;
  }

  private static int endOfWord(String text, int start, int end) {
    int at = start;
    while (at < end && isInWord(text.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isInWord(char next) {
    return (next >= '0' && next <= '9') || ((next | 0x20) >= 'a' && (next | 0x20) <= 'z');
  }

  private static boolean isHex(char next) {
    return (next >= '0' && next <= '9') || ((next | 0x20) >= 'a' && (next | 0x20) <= 'f');
  }
}
