package dev.sluice.emulator.internal.page;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Payloads;
import java.util.List;
import java.util.stream.Stream;

/** All of one entry. */
record Details(String stackTrace, List<Field> fields) {
  static Details of(LogEntry entry) {
    return new Details(stackTraceOf(entry), FieldTree.of(entry));
  }

  /** Looks where Error Reporting does, in its order. Returns the empty string if there is none. */
  static String stackTraceOf(LogEntry entry) {
    String declared = Payloads.text(entry, "stack_trace");
    return declared.isEmpty()
        ? Stream.of(Payloads.text(entry, "exception"), Payloads.message(entry))
            .filter(Details::hasFrames)
            .findFirst()
            .orElse("")
        : declared;
  }

  static boolean hasFrames(String text) {
    return text.contains("\n\tat ") || text.contains("\n    at ");
  }
}
