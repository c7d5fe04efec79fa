package dev.sluice.emulator.internal.page;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Payloads;
import java.util.List;

/** All of one entry. */
record Details(String stackTrace, List<Field> fields) {
  static Details of(LogEntry entry) {
    return new Details(Payloads.stackTraceOf(entry), FieldTree.of(entry));
  }
}
