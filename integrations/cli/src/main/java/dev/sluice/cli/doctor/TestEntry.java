package dev.sluice.cli.doctor;

import static java.util.Objects.requireNonNullElse;

import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.LogName;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;

/** The one entry that is written, by what finds it again. */
record TestEntry(String logId, String insertId, Instant timestamp) {
  static final String CLIENT = "sluice-doctor";

  /** It goes to the application's log if that is known, since exclusions often name a log. */
  static TestEntry create(Environment environment) {
    return new TestEntry(
        requireNonNullElse(environment.get("LOG_NAME"), CLIENT),
        UUID.randomUUID().toString(),
        Instant.now().truncatedTo(ChronoUnit.MILLIS));
  }

  String logUnder(String parent) {
    return new LogName(null, logId).under(parent);
  }

  /** By the log's id, since its name may come back with the project's number. */
  String filter() {
    return "log_id(\"%s\") AND insertId=\"%s\"".formatted(logId, insertId);
  }
}
