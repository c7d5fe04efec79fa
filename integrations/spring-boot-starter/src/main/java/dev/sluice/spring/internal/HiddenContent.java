package dev.sluice.spring.internal;

import dev.sluice.internal.bridge.Exclusions;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an appender's format keeps out of its text.
 *
 * @param mask names a setting that may hide something in a way that Sluice cannot repeat
 */
record HiddenContent(@Nullable String mask, Exclusions exclusions) {
  static final HiddenContent NOTHING = new HiddenContent(null, Exclusions.NONE);

  /** Their formats hide only what their settings say. */
  private static final List<String> KNOWN_MAKERS =
      List.of(
          "ch.qos.logback.",
          "org.apache.logging.log4j.",
          "org.springframework.boot.",
          "net.logstash.logback.",
          "co.elastic.logging.",
          "com.google.cloud.");

  /** A conversion word, and whether it encloses a pattern. Logback uses brackets, Log4j braces. */
  private static final Pattern WORD = Pattern.compile("%[-\\d.]*(\\w+)(\\(|\\{(?=[^}]*%))?");

  private static final Set<String> MESSAGE = Set.of("m", "msg", "message");
  private static final Pattern CONTENT =
      Pattern.compile(
          "(?i)m|msg|message|x|mdc|kvp?|map|[xwr]*ex(ception)?|x?throwable|.*(mask|redact).*");

  /** A replacement of line ends, tabs or the empty text, which hides nothing. */
  private static final Pattern OF_WHITE_SPACE =
      Pattern.compile(
          "%[-\\d.]*replace(?:\\([^()]*\\)|\\{%\\w+(?:\\{\\w*})?})"
              + "\\{\\s*['\"]?(?:\\\\+[nrtsR]|[\\s\\[\\]()|+*?^$])+['\"]?\\s*[,}]");

  static HiddenContent by(String mask) {
    return new HiddenContent(mask, Exclusions.NONE);
  }

  static boolean isOfKnownMaker(Class<?> type) {
    return isOfKnownMaker(type.getName());
  }

  static boolean isOfKnownMaker(String className) {
    return KNOWN_MAKERS.stream().anyMatch(className::startsWith);
  }

  /**
   * For an encoder or a layout that has no pattern. Nobody can tell what the application's does.
   *
   * @param sample gives its text for a line of ours
   */
  static HiddenContent ofFormat(
      Object format, StructuredLogging structured, Supplier<Object> sample) {
    String type = format.getClass().getName();
    if (type.startsWith("org.springframework.boot.")) {
      String mask = structured.maskOf(sample);
      return mask == null ? NOTHING : by(mask);
    }
    return isOfKnownMaker(type) ? NOTHING : by(type);
  }

  /**
   * Looks for what rewrites the content of a line.
   *
   * @param ownWords the conversion words that the application has defined
   */
  static HiddenContent ofPattern(@Nullable String pattern, Set<String> ownWords) {
    String rest = OF_WHITE_SPACE.matcher(pattern == null ? "" : pattern).replaceAll("%m");
    List<MatchResult> words = WORD.matcher(rest).results().toList();
    boolean hasMessage = words.stream().anyMatch(word -> MESSAGE.contains(word.group(1)));
    for (MatchResult word : words) {
      String name = word.group(1);
      boolean replaces =
          name.equals("replace")
              && WORD.matcher(enclosedAt(rest, word.end(1)))
                  .results()
                  .map(inner -> inner.group(1))
                  .anyMatch(inner -> CONTENT.matcher(inner).matches() || ownWords.contains(inner));
      boolean mayRewrite = !hasMessage || word.group(2) != null || CONTENT.matcher(name).matches();
      if (replaces || name.equals("maskedKvp") || (ownWords.contains(name) && mayRewrite)) {
        return by("%" + name + " in its pattern");
      }
    }
    return NOTHING;
  }

  /** Returns the text from this opening bracket to the one that closes it. */
  private static String enclosedAt(String pattern, int start) {
    int end = start;
    for (int depth = 0; end < pattern.length() && (end == start || depth > 0); end++) {
      char next = pattern.charAt(end);
      if (next == '\\') {
        end++;
      } else if (next == '(' || next == '{') {
        depth++;
      } else if (next == ')' || next == '}') {
        depth--;
      }
    }
    return pattern.substring(start, Math.min(end, pattern.length()));
  }

  HiddenContent and(HiddenContent other) {
    return new HiddenContent(mask != null ? mask : other.mask, exclusions.and(other.exclusions));
  }
}
