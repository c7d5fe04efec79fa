package dev.sluice.internal.redact;

import java.util.List;
import java.util.Set;

/** The names whose values are hidden. Case, {@code _}, {@code -} and spaces are ignored. */
final class KeyNames {
  /** Bounds the separators that one comparison may skip. */
  private static final int LONGEST_NAME = 256;

  private final List<String> names;

  KeyNames(Set<String> keys) {
    this.names = keys.stream().map(KeyNames::normal).distinct().toList();
  }

  static String normal(String key) {
    StringBuilder name = new StringBuilder();
    key.strip()
        .chars()
        .filter(next -> !isIgnored((char) next))
        .forEach(next -> name.append(fold((char) next)));
    return name.toString();
  }

  /** The last part of a path counts too, as in {@code db.password} and {@code user[password]}. */
  boolean hides(String key) {
    int index = key.endsWith("]") ? key.lastIndexOf('[') : -1;
    int end = index > 0 && key.substring(index).matches("\\[\\d+]") ? index : key.length();
    while (end > 0 && !names.isEmpty() && startOfNameBefore(key, end) < 0) {
      if ("[]'\" :-_".indexOf(key.charAt(--end)) < 0 || key.length() - end > 8) {
        return false;
      }
    }
    return end > 0 && !names.isEmpty();
  }

  /** Returns where a hidden name starts that ends here, or -1. */
  int startOfNameBefore(String text, int end) {
    for (int i = 0; i < names.size(); i++) {
      int start = startOf(names.get(i), text, end);
      if (start >= 0 && isBoundary(text, start)) {
        return start;
      }
    }
    return -1;
  }

  static boolean isInName(char character) {
    return Character.isLetterOrDigit(character) || character == '_' || character == '-';
  }

  private static int startOf(String name, String text, int end) {
    int at = end;
    for (int left = name.length(); left > 0; ) {
      if (--at < 0 || end - at > LONGEST_NAME + name.length()) {
        return -1;
      }
      char next = text.charAt(at);
      if (fold(next) == name.charAt(left - 1)) {
        left--;
      } else if (!isIgnored(next) || (next == ' ' && left == name.length())) {
        return -1;
      }
    }
    return at;
  }

  /** Scripts that have no spaces between words have a boundary everywhere. */
  private static boolean isBoundary(String text, int start) {
    if (start == 0 || isUnspaced(text.charAt(start)) || isUnspaced(text.charAt(start - 1))) {
      return true;
    }
    int before = text.startsWith("-D", start - 2) ? start - 2 : start; // A JVM's option.
    while (before > 0 && start - before < 4 && "_-".indexOf(text.charAt(before - 1)) >= 0) {
      before--;
    }
    return before == 0 || !Character.isLetterOrDigit(text.charAt(before - 1));
  }

  private static boolean isUnspaced(char character) {
    return (character >= 0x0E00 && character <= 0x0EFF)
        || (character >= 0x2E80 && character <= 0xD7AF);
  }

  private static boolean isIgnored(char character) {
    return character == '_' || character == '-' || character == ' ';
  }

  private static char fold(char character) {
    return Character.toLowerCase(Character.toUpperCase(character));
  }
}
