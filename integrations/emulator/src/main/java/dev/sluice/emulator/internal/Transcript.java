package dev.sluice.emulator.internal;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lays entries out for a person, each request above the entries that Logs Explorer would nest. */
public final class Transcript {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final Pattern CONTROLS = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");
  private static final int STACK_LINES = 3;

  /** Payload fields that have their own place in a line, or are for Error Reporting. */
  private static final Set<String> NOT_LISTED =
      Set.of("message", "topic", "stack_trace", "serviceContext", "context", "@type");

  private Transcript() {}

  public static String of(List<LogEntry> entries) {
    List<LogEntry> ordered = entries.stream().sorted(History.QUERY_ORDER).toList();
    Map<String, List<LogEntry>> requestsByTrace =
        ordered.stream()
            .filter(Transcript::isRequest)
            .collect(Collectors.groupingBy(LogEntry::getTrace));
    Map<LogEntry, List<LogEntry>> groups = new LinkedHashMap<>();
    for (LogEntry entry : ordered) {
      LogEntry parent = parentOf(entry, requestsByTrace.getOrDefault(entry.getTrace(), List.of()));
      List<LogEntry> children =
          groups.computeIfAbsent(parent == null ? entry : parent, head -> new ArrayList<>());
      if (parent != null) {
        children.add(entry);
      }
    }
    StringBuilder out = new StringBuilder();
    groups.forEach(
        (head, children) -> {
          append(out, "", head, Map.of());
          children.forEach(child -> append(out, "    ", child, head.getLabelsMap()));
        });
    return out.toString();
  }

  static boolean isRequest(LogEntry entry) {
    return entry.hasHttpRequest() && !entry.getTrace().isEmpty();
  }

  /**
   * A parent is no later than its entries. Of several in one trace it is the last to start, and one
   * that was still open wins over one that had ended.
   */
  private static @Nullable LogEntry parentOf(LogEntry entry, List<LogEntry> requests) {
    Instant time = History.timeOf(entry);
    return requests.stream()
        .filter(
            request ->
                !isRequest(entry)
                    && !History.timeOf(request).isAfter(time)
                    && !request.getLogName().equals(entry.getLogName())
                    && request.getResource().equals(entry.getResource()))
        .max(
            Comparator.comparing((LogEntry request) -> wasOpenAt(request, time))
                .thenComparing(History.QUERY_ORDER))
        .orElse(null);
  }

  /** It allows a millisecond for a start that was rounded down. */
  private static boolean wasOpenAt(LogEntry request, Instant time) {
    return Duration.between(History.timeOf(request), time).toMillis()
        <= millisOf(request.getHttpRequest()) + 1;
  }

  private static double millisOf(HttpRequest request) {
    return request.getLatency().getSeconds() * 1e3 + request.getLatency().getNanos() / 1e6;
  }

  private static void append(
      StringBuilder out, String indent, LogEntry entry, Map<String, String> shownLabels) {
    Struct json = entry.getJsonPayload();
    StringJoiner line = new StringJoiner(" ");
    line.add(TIME.format(History.timeOf(entry)));
    line.add("%-7s".formatted(entry.getSeverity()));
    line.add(entry.hasHttpRequest() ? describe(entry.getHttpRequest()) : headline(entry));
    new TreeMap<>(json.getFieldsMap())
        .forEach(
            (key, value) -> {
              if (!NOT_LISTED.contains(key)) {
                line.add(key + "=" + render(value));
              }
            });
    Map<String, String> labels = new TreeMap<>(entry.getLabelsMap());
    labels.entrySet().removeAll(shownLabels.entrySet());
    if (!labels.isEmpty()) {
      line.add(labels.toString());
    }
    if (indent.isEmpty() && !entry.getTrace().isEmpty()) {
      line.add("trace=" + entry.getTrace().substring(entry.getTrace().lastIndexOf('/') + 1));
    }
    out.append(indent).append(harmless(line.toString())).append('\n');

    List<String> stack = text(json, "stack_trace").lines().toList();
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
    if (entry.hasProtoPayload()) {
      return entry.getProtoPayload().getTypeUrl();
    }
    String topic = text(entry.getJsonPayload(), "topic");
    return (topic.isEmpty() ? "" : topic + ": ")
        + text(entry.getJsonPayload(), "message")
        + entry.getTextPayload();
  }

  private static String describe(HttpRequest request) {
    return String.format(
        Locale.ROOT,
        "%s %s %d %.0f ms",
        request.getRequestMethod(),
        request.getRequestUrl(),
        request.getStatus(),
        millisOf(request));
  }

  private static String render(Value value) {
    return switch (value.getKindCase()) {
      case STRING_VALUE -> '"' + value.getStringValue().replace("\"", "\\\"") + '"';
      case NUMBER_VALUE -> String.valueOf(value.getNumberValue()).replaceFirst("\\.0$", "");
      case BOOL_VALUE -> String.valueOf(value.getBoolValue());
      case LIST_VALUE ->
          value.getListValue().getValuesList().stream().map(Transcript::render).toList().toString();
      case STRUCT_VALUE -> {
        Map<String, String> fields = new TreeMap<>();
        value
            .getStructValue()
            .getFieldsMap()
            .forEach((key, field) -> fields.put(key, render(field)));
        yield fields.toString();
      }
      case NULL_VALUE, KIND_NOT_SET -> "null";
    };
  }

  private static String text(Struct json, String key) {
    return json.getFieldsOrDefault(key, Value.getDefaultInstance()).getStringValue();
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
