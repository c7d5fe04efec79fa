package dev.sluice.emulator.internal;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import java.util.regex.Pattern;

/**
 * What wrote an entry, as far as a stored entry tells: it has its message, but not the template.
 *
 * @param logger the topic, or else the log
 * @param severity one from DEBUG to EMERGENCY
 * @param text the route of a request, the name of other work, or else the message
 */
public record Statement(String logger, String severity, String text) {
  private static final int MOST_READ = 1024;
  private static final int LONGEST = 200;

  private static final String UUID = "\\p{XDigit}{8}(?:-\\p{XDigit}{4}){3}-\\p{XDigit}{12}";
  private static final String ID =
      "(?:" + UUID + "|\\p{Alpha}*+\\d\\p{Alnum}*+|\\p{XDigit}{8,}+(?!\\p{Alnum}))";

  /** Other words are matched too, so that no id is sought within one. */
  private static final Pattern IDS_OR_WORD =
      Pattern.compile("((?:(?<!\\p{Alnum})-)?" + ID + "(?:[.,:_-]" + ID + ")*+)|\\p{Alpha}++");

  private static final Pattern ORIGIN_OR_QUERY = Pattern.compile("(?s)^\\w+://[^/]*|\\?.*");

  public static Statement of(LogEntry entry) {
    String topic = Payloads.text(entry, "topic");
    int level = Math.min(entry.getSeverityValue(), LogSeverity.EMERGENCY_VALUE) / 100 * 100;
    return new Statement(
        topic.isEmpty() ? Service.of(entry).name() : topic,
        (level > 0 ? LogSeverity.forNumber(level) : LogSeverity.INFO).name(),
        textOf(entry));
  }

  /** Returns what stands for it in the page's address. */
  public String key() {
    return severity + " " + logger + ": " + text;
  }

  /** Puts {@code #} for numbers and ids, by the rule of the core's {@code Templates}. */
  public Statement folded() {
    String template =
        IDS_OR_WORD
            .matcher(text.substring(0, Math.min(text.length(), MOST_READ)))
            .replaceAll(found -> found.start(1) < 0 ? "$0" : "#");
    return new Statement(
        Payloads.start(logger, LONGEST), severity, Payloads.start(template, LONGEST));
  }

  private static String textOf(LogEntry entry) {
    Unit unit = Unit.of(entry);
    String message = Payloads.message(entry);
    if (unit == null) {
      return message;
    }
    String name = Payloads.text(entry, unit.isWork() ? "work" : "route");
    if (!name.isEmpty()) {
      return name;
    }
    // A platform's request entry has no message.
    return message.isEmpty()
        ? unit.method() + " " + ORIGIN_OR_QUERY.matcher(unit.target()).replaceAll("")
        : message;
  }
}
