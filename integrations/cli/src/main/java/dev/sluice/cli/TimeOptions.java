package dev.sluice.cli;

import dev.sluice.grpc.LogReader;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.SettingParser;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The range of timestamps to read. Its methods refuse a wrong option. */
final class TimeOptions {
  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "The start, such as 90m (ago), 2026-01-31 or 2026-01-31T09:00:00Z. Default in a project: 24 hours before the end, unless the filter has a time.")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "The end. Default: none.")
  @Nullable String until;

  final Instant now = Instant.now();

  @Nullable Instant start() {
    return since == null ? null : timeOf("--since", since);
  }

  @Nullable Instant end() {
    return until == null ? null : timeOf("--until", until);
  }

  void applyTo(LogReader.ListOptions options) {
    if (since != null) {
      options.since(timeOf("--since", since));
    }
    if (until != null) {
      options.until(timeOf("--until", until));
    }
  }

  private Instant timeOf(String option, String text) {
    try {
      if (!text.matches("\\d{4}-.*")) {
        return now.minus(SettingParser.duration(option, text));
      }
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
    } catch (DateTimeException | IllegalArgumentException | ArithmeticException malformed) {
      throw Checks.refuse(
          option,
          "be a duration, a date or a time, such as 48h, 2026-01-31 or 2026-01-31T09:00:00Z",
          text);
    }
  }
}
