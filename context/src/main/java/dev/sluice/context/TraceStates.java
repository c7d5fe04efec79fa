package dev.sluice.context;

import java.util.HashSet;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code tracestate} by the grammar of W3C Trace Context, Level 2. */
final class TraceStates {
  private static final int MOST_MEMBERS = 32;
  private static final int LONGEST_VALUE = 256;

  /** What everyone is asked to pass on. */
  private static final int LONGEST_HEADER = 512;

  private static final Pattern MEMBER =
      Pattern.compile("[ \\t]*+([a-z0-9][a-z0-9_*/@-]{0,255}+)=([ -~&&[^,=]]++)[ \\t]*+");

  private TraceStates() {}

  /**
   * Returns the members without padding and repeats, or null if there is none or one is invalid.
   */
  static @Nullable String normalise(String header) {
    StringJoiner kept = new StringJoiner(",");
    Set<String> keys = new HashSet<>();
    int members = 0;
    boolean full = false;
    for (String text : header.split(",", -1)) {
      if (text.chars().allMatch(next -> next == ' ' || next == '\t')) {
        continue;
      }
      Matcher member = MEMBER.matcher(text);
      if (++members > MOST_MEMBERS || !member.matches() || member.group(2).isBlank()) {
        return null;
      }
      String value = member.group(2).stripTrailing();
      String pair = member.group(1) + "=" + value;
      full |= kept.length() + (keys.isEmpty() ? 0 : 1) + pair.length() > LONGEST_HEADER;
      if (!full && value.length() > LONGEST_VALUE) {
        return null;
      }
      if (!full && keys.add(member.group(1))) {
        kept.add(pair);
      }
    }
    return keys.isEmpty() ? null : kept.toString();
  }
}
