package dev.sluice.emulator.internal.page;

import com.google.logging.type.HttpRequest;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Timestamp;
import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.RequestGroups;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One line of the list. Its texts are cut, so that a response is small whatever was logged.
 *
 * @param offsetMillis the time since the start of the request that it is nested under
 * @param exception the first line of its stack trace, if it has one
 */
record Row(
    long id,
    long time,
    double offsetMillis,
    boolean matches,
    String severity,
    Band band,
    @Nullable Request request,
    String topic,
    String message,
    List<List<String>> fields,
    String exception) {

  record Request(String method, String url, int status, @Nullable Double latencyMillis) {}

  private static final int LONG = 400;
  private static final int SHORT = 120;
  private static final int MOST_FIELDS = 8;

  static Row of(Stored stored, Stored head, boolean matches) {
    LogEntry entry = stored.entry();
    String exception = firstLine(Payloads.stackTraceOf(entry));
    String message = Payloads.message(entry);
    return new Row(
        stored.id(),
        stored.epochMillis(),
        millisBetween(head.entry().getTimestamp(), entry.getTimestamp()),
        matches,
        entry.getSeverity() == LogSeverity.UNRECOGNIZED
            ? String.valueOf(entry.getSeverityValue())
            : entry.getSeverity().name(),
        stored.band(),
        entry.hasHttpRequest() ? describe(entry.getHttpRequest()) : null,
        cut(Payloads.text(entry, "topic"), SHORT),
        cut(Payloads.hasFrames(message) ? firstLine(message) : message, LONG),
        Payloads.fields(entry).entrySet().stream()
            .limit(MOST_FIELDS)
            .map(field -> List.of(cut(field.getKey(), SHORT), cut(field.getValue(), SHORT)))
            .toList(),
        cut(exception, LONG));
  }

  private static Request describe(HttpRequest request) {
    return new Request(
        cut(request.getRequestMethod(), SHORT),
        cut(request.getRequestUrl(), LONG),
        request.getStatus(),
        request.hasLatency() ? RequestGroups.latencyMillis(request) : null);
  }

  private static double millisBetween(Timestamp start, Timestamp end) {
    return (end.getSeconds() - start.getSeconds()) * 1e3
        + (end.getNanos() - start.getNanos()) / 1e6;
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }

  private static String cut(String text, int length) {
    String start = Payloads.start(text, length);
    return start.length() == text.length() ? text : start + "…";
  }
}
