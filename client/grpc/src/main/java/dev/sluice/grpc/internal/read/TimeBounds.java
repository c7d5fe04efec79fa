package dev.sluice.grpc.internal.read;

import java.time.Duration;
import java.time.Instant;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Adds time bounds to a filter in the Logging query language. */
final class TimeBounds {
  static final Duration DEFAULT_RANGE = Duration.ofHours(24);

  private static final Pattern TIME_BOUND =
      Pattern.compile("(?i)(?<![\\w.])(?:receive_?)?timestamp\\s*+(?:[<>]|=(?!~))");

  private TimeBounds() {}

  /** The service has no default range, and an oldest-first search without one seems to hang. */
  static String within(String filter, @Nullable Instant since, @Nullable Instant until) {
    Instant start = since;
    if (start == null && !TIME_BOUND.matcher(skeleton(filter)).find()) {
      start = (until != null ? until : Instant.now()).minus(DEFAULT_RANGE);
    }
    String bounded = start == null ? filter : and(filter, "timestamp>=", start);
    return until == null ? bounded : and(bounded, "timestamp<", until);
  }

  /**
   * AND binds loosest, so the filter needs no brackets, and positions in the service's errors stay
   * true. The new line ends a comment.
   */
  static String and(String filter, String comparison, Instant time) {
    return filter + (skeleton(filter).isBlank() ? "\n" : "\nAND ") + comparison + '"' + time + '"';
  }

  /** Leaves out comments, and the text between quotes unless it could be the name of a field. */
  private static String skeleton(String filter) {
    StringBuilder kept = new StringBuilder();
    int at = 0;
    while (at < filter.length()) {
      if (filter.startsWith("--", at) && (at == 0 || !isInWord(filter.charAt(at - 1)))) {
        int lineEnd = filter.indexOf('\n', at);
        at = lineEnd < 0 ? filter.length() : lineEnd;
      } else if (filter.charAt(at) == '"') {
        int end = closingQuote(filter, at);
        String text = filter.substring(at + 1, end);
        kept.append(text.matches("\\w+") ? text : "\"\"");
        at = end + 1;
      } else {
        kept.append(filter.charAt(at++));
      }
    }
    return kept.toString();
  }

  private static boolean isInWord(char character) {
    return Character.isLetterOrDigit(character) || character == '-';
  }

  private static int closingQuote(String filter, int opening) {
    int at = opening + 1;
    while (at < filter.length() && filter.charAt(at) != '"') {
      at += filter.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at, filter.length());
  }
}
