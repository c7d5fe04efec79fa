package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.emulator.LoggingEmulator;
import java.time.Duration;
import java.util.List;

/** Reads the emulator's entries. */
final class Entries {
  static final Duration PATIENCE = Duration.ofSeconds(30);
  static final String TRACE = "4bf92f3577b34da6a3ce929d0e0e4736";

  private Entries() {}

  static String text(LogEntry entry, String key) {
    return entry
        .getJsonPayload()
        .getFieldsOrDefault(key, Value.getDefaultInstance())
        .getStringValue();
  }

  static String message(LogEntry entry) {
    return text(entry, "message");
  }

  static LogEntry only(LoggingEmulator emulator, String message) {
    List<LogEntry> found =
        emulator.awaitEntries(entry -> message(entry).equals(message), 1, PATIENCE);
    assertThat(found).hasSize(1);
    return found.get(0);
  }
}
