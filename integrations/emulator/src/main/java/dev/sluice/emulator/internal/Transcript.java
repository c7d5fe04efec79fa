package dev.sluice.emulator.internal;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Lays entries out for a person, each unit above its entries. It remembers what it has laid out:
 * from the second service on, each line names its own. Not thread-safe.
 */
public final class Transcript {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** Of the exception and of its root cause, each. */
  private static final int STACK_LINES = 3;

  private final boolean wholeStacks;
  private final String wayToWholeStacks;
  private @Nullable String firstService;
  private boolean namesServices;

  /**
   * Starts a transcript.
   *
   * @param wayToWholeStacks follows the count of a stack trace's lines that are left out
   */
  public Transcript(boolean wholeStacks, String wayToWholeStacks) {
    this.wholeStacks = wholeStacks;
    this.wayToWholeStacks = wayToWholeStacks;
  }

  public static String of(List<LogEntry> entries) {
    return new Transcript(false, "").next(RequestGroups.of(entries, Function.identity()));
  }

  /** Returns the lines that follow those it has returned before. */
  public String next(List<Group<LogEntry>> groups) {
    StringBuilder out = new StringBuilder();
    String unnamed = namesServices ? null : firstService;
    for (Group<LogEntry> group : groups) {
      group.serviceMember(Function.identity()).ifPresent(entry -> note(Service.of(entry).name()));
    }
    if (namesServices && unnamed != null) {
      out.append("--- The lines above are from ").append(harmless(unnamed)).append('\n');
    }
    for (Group<LogEntry> group : groups) {
      append(out, "", group.head(), Map.of());
      group.children().forEach(child -> append(out, "    ", child, group.head().getLabelsMap()));
    }
    return out.toString();
  }

  private void note(String service) {
    if (firstService == null) {
      firstService = service;
    }
    namesServices |= !service.equals(firstService);
  }

  private void append(
      StringBuilder out, String indent, LogEntry entry, Map<String, String> shownLabels) {
    Unit unit = Unit.of(entry);
    StringJoiner line = new StringJoiner(" ");
    line.add(TIME.format(EntryKey.timeOf(entry)));
    line.add("%-7s".formatted(entry.getSeverity()));
    if (namesServices) {
      line.add("[" + Service.of(entry).name() + "]");
    }
    line.add(unit == null ? headline(entry) : describe(unit));
    Payloads.fields(entry, unit == null ? Set.of() : unit.keys())
        .forEach(pieces -> line.add(String.join("", pieces)));
    Map<String, String> labels = new TreeMap<>(entry.getLabelsMap());
    labels.entrySet().removeAll(shownLabels.entrySet());
    if (!labels.isEmpty()) {
      line.add(labels.toString());
    }
    if (indent.isEmpty() && !entry.getTrace().isEmpty()) {
      line.add("trace=" + entry.getTrace().substring(entry.getTrace().lastIndexOf('/') + 1));
    }
    out.append(indent).append(harmless(line.toString())).append('\n');
    appendStack(out, indent + "    | ", Payloads.stackTraceOf(entry).lines().toList());
  }

  private void appendStack(StringBuilder out, String margin, List<String> stack) {
    int cause = wholeStacks ? 0 : Math.max(0, Payloads.rootCauseIn(stack));
    boolean causeIsCut = stack.size() - cause > STACK_LINES;
    appendStart(out, margin, stack.subList(0, cause), causeIsCut ? "" : wayToWholeStacks);
    appendStart(out, margin, stack.subList(cause, stack.size()), wayToWholeStacks);
  }

  private void appendStart(StringBuilder out, String margin, List<String> lines, String hint) {
    int shown = wholeStacks ? lines.size() : Math.min(STACK_LINES, lines.size());
    for (String frame : lines.subList(0, shown)) {
      out.append(margin).append(harmless(frame.replace("\t", "  "))).append('\n');
    }
    int rest = lines.size() - shown;
    if (rest > 0) {
      out.append(margin).append("  and ").append(rest);
      out.append(rest == 1 ? " more line" : " more lines").append(hint).append('\n');
    }
  }

  private static String headline(LogEntry entry) {
    String topic = Payloads.text(entry, "topic");
    return (topic.isEmpty() ? "" : topic + ": ") + Payloads.message(entry);
  }

  private static String describe(Unit unit) {
    return String.format(
        Locale.ROOT,
        "%s %s %s %.0f ms",
        unit.method(),
        unit.target(),
        unit.status(),
        unit.millisOrZero());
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
