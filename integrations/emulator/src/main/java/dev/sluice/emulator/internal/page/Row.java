package dev.sluice.emulator.internal.page;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.Unit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One line of the list. Its texts are cut, so that a response is small whatever was logged.
 *
 * @param position how many entries of its unit come before it
 * @param offsetMillis the time since the start of the unit that it is nested under
 * @param excluded whether the query says to leave it out
 * @param fields each in {@linkplain Payloads#fields pieces}
 * @param moreFields how many were left out
 * @param cut whether a text was shortened
 * @param exception the first line of its stack trace, or the error of a unit
 */
record Row(
    long id,
    int position,
    long time,
    double offsetMillis,
    boolean matches,
    boolean excluded,
    String severity,
    Band band,
    ServiceName service,
    @Nullable Summary unit,
    String topic,
    String message,
    List<List<String>> fields,
    int moreFields,
    boolean cut,
    String exception) {

  /** The parts of a {@link Unit} that a line shows. */
  record Summary(
      String method, String target, String status, Unit.Result result, @Nullable Double millis) {}

  private static final int LONG = 400;
  private static final int SHORT = 120;
  private static final int MOST_FIELDS = 8;

  static Row of(Stored stored, int position, Stored head, Filter filter) {
    LogEntry entry = stored.entry();
    Unit unit = Unit.of(entry);
    String exception = Payloads.firstLine(Payloads.stackTraceOf(entry));
    Set<String> shown = new HashSet<>();
    if (unit != null) {
      shown.addAll(unit.keys());
      if (unit.result() == Unit.Result.IN_PROGRESS) {
        shown.add("inProgress");
      }
      if (exception.isEmpty() && !Payloads.text(entry, "error").isEmpty()) {
        exception = Payloads.text(entry, "error");
        shown.add("error");
      }
    }
    List<List<String>> fields = Payloads.fields(entry, shown);
    Cutter cutter = new Cutter();
    Summary summary = unit == null ? null : summarize(unit, cutter);
    String topic = unit == null ? cutter.cut(Payloads.text(entry, "topic"), SHORT) : "";
    String message = unit == null ? cutter.cut(Payloads.message(entry), LONG) : "";
    List<List<String>> firstFields = fields.stream().limit(MOST_FIELDS).map(cutter::cut).toList();
    exception = cutter.cut(exception, LONG);
    return new Row(
        stored.id(),
        position,
        stored.epochMillis(),
        millisBetween(head.entry(), entry),
        filter.test(stored),
        filter.excludes(stored),
        entry.getSeverity() == LogSeverity.UNRECOGNIZED
            ? String.valueOf(entry.getSeverityValue())
            : entry.getSeverity().name(),
        stored.band(),
        ServiceName.of(stored.service()),
        summary,
        topic,
        message,
        firstFields,
        fields.size() - firstFields.size(),
        cutter.hasCut,
        exception);
  }

  static String shortened(String text) {
    return new Cutter().cut(text, LONG);
  }

  static double millisBetween(LogEntry start, LogEntry end) {
    return (end.getTimestamp().getSeconds() - start.getTimestamp().getSeconds()) * 1e3
        + (end.getTimestamp().getNanos() - start.getTimestamp().getNanos()) / 1e6;
  }

  private static Summary summarize(Unit unit, Cutter cutter) {
    return new Summary(
        cutter.cut(unit.method(), SHORT),
        cutter.cut(unit.target(), LONG),
        cutter.cut(unit.status(), SHORT),
        unit.result(),
        unit.millis());
  }

  private static final class Cutter {
    boolean hasCut;

    String cut(String text, int length) {
      String start = Payloads.start(text, length);
      hasCut |= start.length() < text.length();
      return start.length() < text.length() ? start + "…" : text;
    }

    List<String> cut(List<String> pieces) {
      List<String> kept = new ArrayList<>();
      int room = 2 * SHORT;
      for (String piece : pieces) {
        if (room <= 0) {
          hasCut = true;
          kept.add("…");
          break;
        }
        kept.add(cut(piece, SHORT));
        room -= Math.min(piece.length(), SHORT);
      }
      return kept;
    }
  }
}
