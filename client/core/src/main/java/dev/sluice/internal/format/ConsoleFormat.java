package dev.sluice.internal.format;

import dev.sluice.Severity;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.Keys;
import dev.sluice.internal.entry.ProtoPayload;
import dev.sluice.internal.entry.ThrowableSnapshot;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import dev.sluice.internal.value.JsonValues;
import dev.sluice.internal.value.Text;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/**
 * One line for a person, and below it any stack trace, behind a margin that no entry starts with.
 */
final class ConsoleFormat implements LineFormat {
  private static final String DIM = "2";
  private static final String MARGIN = "    | ";

  private final DateTimeFormatter time =
      DateTimeFormatter.ofPattern("HH:mm:ss.SSS", Locale.ROOT).withZone(ZoneId.systemDefault());
  private final boolean colour;

  ConsoleFormat(boolean terminal, Environment environment) {
    this.colour =
        terminal && environment.get("NO_COLOR") == null && !"dumb".equals(environment.get("TERM"));
  }

  @Override
  public boolean isForPeople() {
    return true;
  }

  @Override
  public void write(Entry entry, LineBuffer out) {
    Map<String, Object> fields = new LinkedHashMap<>(entry.fields());
    ThrowableSnapshot thrown = entry.thrown();
    String stack = thrown == null ? "" : thrown.print();
    String topic = entry.topic();
    if (fields.get(Keys.SCOPE) instanceof String scope) {
      topic += "/" + scope;
      fields.remove(Keys.SCOPE);
    }
    if (fields.get(Keys.STACK_TRACE) instanceof String) {
      fields.remove(Keys.STACK_TRACE);
    }

    StringJoiner line = new StringJoiner(" ");
    line.add(paint(DIM, time.format(entry.timestamp())));
    line.add(
        paint(colourOf(entry.severity()), String.format(Locale.ROOT, "%-7s", entry.severity())));
    line.add(paint(DIM, topic + ":"));
    ProtoPayload proto = entry.parts().proto();
    line.add(Text.printable(proto != null ? proto.typeUrl() : entry.message()));
    fields.forEach((key, value) -> line.add(paint(DIM, key + "=") + Text.printable(render(value))));
    String about = about(entry);
    out.line(about.isEmpty() ? line.toString() : line + " " + paint(DIM, about));
    stack
        .lines()
        .forEach(frame -> out.line(paint(DIM, MARGIN) + Text.printable(frame.replace("\t", "  "))));
  }

  private static String about(Entry entry) {
    StringJoiner about = new StringJoiner(" ");
    HttpRequestInfo request = entry.parts().httpRequest();
    if (request != null) {
      about.add(
          "("
              + request.url()
              + (request.latency().isZero() ? "" : ", " + request.latency().toMillis() + " ms")
              + ")");
    }
    if (!entry.labels().isEmpty()) {
      about.add(entry.labels().toString());
    }
    if (entry.trace() != null) {
      about.add("trace=" + entry.trace().traceId());
    }
    SourceLocation location = entry.parts().sourceLocation();
    if (location != null) {
      about.add("at " + location.file() + ":" + location.line());
    }
    return about.toString();
  }

  /** Text is quoted unless it is one plain word, so that it cannot pass for further fields. */
  private static String render(Object snapshot) {
    boolean plain =
        snapshot instanceof String text
            && !text.isEmpty()
            && text.chars().noneMatch(c -> c <= ' ' || c == '"' || c == '=');
    return plain ? (String) snapshot : JsonValues.asJson(snapshot);
  }

  private String paint(String style, String text) {
    return colour
        ? "\u001b[" + style + "m" + Text.printable(text) + "\u001b[0m"
        : Text.printable(text);
  }

  private static String colourOf(Severity severity) {
    return switch (severity) {
      case TRACE, DEBUG -> "34";
      case INFO, NOTICE -> "32";
      case WARNING -> "33";
      case ERROR -> "31";
      case CRITICAL, ALERT, EMERGENCY -> "1;31";
    };
  }
}
