package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.LivePrinter;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.grpc.LogReader;
import java.util.Map;
import picocli.CommandLine.Command;
import reactor.core.publisher.Flux;

@Command(
    name = "tail",
    sortOptions = false,
    description = "Prints entries as they arrive, grouped by request, until it is stopped.")
final class TailCommand extends EntriesCommand {
  TailCommand(Map<String, String> environment, Output output) {
    super(environment, output);
  }

  @Override
  Flux<LogEntry> entries(LogReader reader) {
    return parents.length == 0
        ? reader.tail(filter)
        : reader.tail(filter, options -> options.parents(parents));
  }

  @Override
  Printer consolePrinter(Transcript transcript, Output output) {
    LivePrinter live = new LivePrinter(transcript, output::print);
    return new Printer() {
      @Override
      public void add(LogEntry entry) {
        live.add(entry);
      }

      @Override
      public void tick() {
        live.tick();
      }

      @Override
      public void flush() {
        live.flush();
      }
    };
  }
}
