package dev.sluice.emulator.internal;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Lays entries out for a person, each request above the entries that Logs Explorer would nest. */
public final class Transcript {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final int STACK_LINES = 3;

  private Transcript() {}

  public static String of(List<LogEntry> entries) {
    StringBuilder out = new StringBuilder();
    for (Group<LogEntry> group : RequestGroups.of(entries, entry -> entry)) {
      append(out, "", group.head(), Map.of());
      group.children().forEach(child -> append(out, "    ", child, group.head().getLabelsMap()));
    }
    return out.toString();
  }

  private static void append(
      StringBuilder out, String indent, LogEntry entry, Map<String, String> shownLabels) {
    StringJoiner line = new StringJoiner(" ");
    line.add(TIME.format(EntryKey.timeOf(entry)));
    line.add("%-7s".formatted(entry.getSeverity()));
    line.add(entry.hasHttpRequest() ? describe(entry.getHttpRequest()) : headline(entry));
    Payloads.fields(entry).forEach((key, value) -> line.add(key + "=" + value));
    Map<String, String> labels = new TreeMap<>(entry.getLabelsMap());
    labels.entrySet().removeAll(shownLabels.entrySet());
    if (!labels.isEmpty()) {
      line.add(labels.toString());
    }
    if (indent.isEmpty() && !entry.getTrace().isEmpty()) {
      line.add("trace=" + entry.getTrace().substring(entry.getTrace().lastIndexOf('/') + 1));
    }
    out.append(indent).append(harmless(line.toString())).append('\n');

    List<String> stack = Payloads.text(entry, "stack_trace").lines().toList();
    for (String frame : stack.subList(0, Math.min(STACK_LINES, stack.size()))) {
      out.append(indent).append("    | ").append(harmless(frame.replace("\t", "  "))).append('\n');
    }
    if (stack.size() > STACK_LINES) {
      out.append(indent)
          .append("    |   and ")
          .append(stack.size() - STACK_LINES)
          .append(" more lines\n");
    }
  }

  private static String headline(LogEntry entry) {
    String topic = Payloads.text(entry, "topic");
    return (topic.isEmpty() ? "" : topic + ": ") + Payloads.message(entry);
  }

  private static String describe(HttpRequest request) {
    return String.format(
        Locale.ROOT,
        "%s %s %d %.0f ms",
        request.getRequestMethod(),
        request.getRequestUrl(),
        request.getStatus(),
        RequestGroups.latencyMillis(request));
  }

  /** What was logged must not forge a line or steer the terminal. */
  private static String harmless(String line) {
    return CONTROLS
        .matcher(line)
        .replaceAll(
            control ->
                control.group().equals("\n")
                    ? "\\\\n"
                    : "\\\\u%04x".formatted(control.group().codePointAt(0)));
  }
}
