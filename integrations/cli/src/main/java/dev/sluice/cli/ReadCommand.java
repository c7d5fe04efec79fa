package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.grpc.LogReader;
import dev.sluice.grpc.internal.read.Query;
import dev.sluice.internal.config.Checks;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import reactor.core.publisher.Flux;

@Command(
    name = "read",
    sortOptions = false,
    description = "Prints stored entries, oldest first and grouped by request.")
final class ReadCommand extends EntriesCommand {
  /** They are all held, in order to be turned round. */
  private static final int LARGEST_LIMIT = 100_000;

  @Mixin TimeOptions times = new TimeOptions();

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
    times.applyTo(options);
    if (limit != null) {
      Checks.within("--limit", limit, 1, LARGEST_LIMIT);
      options.newestFirst().pageSize(Math.min(limit, Query.LARGEST_PAGE));
    }
  }
}
