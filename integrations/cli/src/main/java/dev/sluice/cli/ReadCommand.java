package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.grpc.LogReader;
import dev.sluice.grpc.internal.read.Query;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.config.SettingParser;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import reactor.core.publisher.Flux;

@Command(
    name = "read",
    sortOptions = false,
    description = "Prints stored entries, oldest first and grouped by request.")
final class ReadCommand extends EntriesCommand {
  /** They are all held, in order to be turned round. */
  private static final int LARGEST_LIMIT = 100_000;

  @Option(
      names = "--since",
      paramLabel = "TIME",
      description =
          "The start, such as 90m (ago), 2026-01-31 or 2026-01-31T09:00:00Z. Default: 24 hours before the end, unless the filter has a time.")
  @Nullable String since;

  @Option(names = "--until", paramLabel = "TIME", description = "The end. Default: none.")
  @Nullable String until;

  @Option(names = "--limit", paramLabel = "N", description = "Prints only the newest N entries.")
  @Nullable Integer limit;

  ReadCommand(Map<String, String> environment, Output output) {
    super(environment, output);
  }

  @Override
  Flux<LogEntry> entries(LogReader reader) {
    Flux<LogEntry> entries = reader.list(filter, this::configure);
    return limit == null
        ? entries
        : entries
            .take(limit)
            .collect(ArrayDeque<LogEntry>::new, ArrayDeque::push)
            .flatMapIterable(oldestFirst -> oldestFirst);
  }

  @Override
  Printer consolePrinter(Transcript transcript, Output output) {
    return new ListPrinter(transcript, output, LocalDate.now(ZoneOffset.UTC));
  }

  private void configure(LogReader.ListOptions options) {
    if (parents.length > 0) {
      options.parents(parents);
    }
    if (since != null) {
      options.since(timeOf("--since", since));
    }
    if (until != null) {
      options.until(timeOf("--until", until));
    }
    if (limit != null) {
      Checks.within("--limit", limit, 1, LARGEST_LIMIT);
      options.newestFirst().pageSize(Math.min(limit, Query.LARGEST_PAGE));
    }
  }

  private static Instant timeOf(String option, String text) {
    try {
      if (!text.matches("\\d{4}-.*")) {
        return Instant.now().minus(SettingParser.duration(option, text));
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
