package dev.sluice.internal.redact;

import java.util.BitSet;

/** Finds the password in {@code scheme://user:password@host}, even if nobody has escaped it. */
final class UrlPasswordFinder {
  private UrlPasswordFinder() {}

  static void mark(String text, BitSet secret) {
    for (int scheme = text.indexOf("://"); scheme >= 0; ) {
      int colon = scheme + 3;
      while (!endsUrl(text, colon) && ":/?#[".indexOf(text.charAt(colon)) < 0) {
        colon++;
      }
      int next = colon;
      if (text.startsWith(":", colon) && !isPort(text, colon + 1)) {
        int lastAt = -1;
        for (; !endsUrl(text, next); next++) {
          lastAt = text.charAt(next) == '@' ? next : lastAt;
        }
        boolean wasCut = next < text.length() && TextBounds.isLimit(text, next) && lastAt < 0;
        secret.set(colon + 1, wasCut ? next : Math.max(colon + 1, lastAt));
      }
      scheme = text.indexOf("://", next);
    }
  }

  private static boolean isPort(String text, int from) {
    int end = from;
    while (end < text.length() && end - from < 5 && Character.isDigit(text.charAt(end))) {
      end++;
    }
    return end > from && (endsUrl(text, end) || "/?,;\")]".indexOf(text.charAt(end)) >= 0);
  }

  private static boolean endsUrl(String text, int at) {
    return TextBounds.isLimit(text, at)
        || Character.isWhitespace(text.charAt(at))
        || text.startsWith("\",", at);
  }
}
