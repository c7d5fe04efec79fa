package dev.sluice.cli;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Transcript;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.LogReader;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import reactor.core.publisher.Flux;

/** What {@code read} and {@code tail} share. */
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
abstract class EntriesCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(
      paramLabel = "FILTER",
      description =
          "A filter in the Logging query language, such as 'severity>=ERROR'. '' matches everything. Put -- before one that starts with a hyphen.")
  String filter;

  @Option(names = "--json", description = "Prints each entry whole, as one line of JSON.")
  boolean json;

  @Option(
      names = "--stack-traces",
      description = "Prints stack traces whole. Default: the start of each and of its root cause.")
  boolean stackTraces;

  @Option(
      names = "--parent",
      paramLabel = "NAME",
      description =
          "Where to read, such as folders/42 or a log view. A tail takes several only if all are views. Default: the project.")
  String[] parents = {};

  @Mixin ApiOptions api;

  private final Map<String, String> environment;
  private final Output output;

  EntriesCommand(Map<String, String> environment, Output output) {
    this.environment = environment;
    this.output = output;
  }

  /**
   * Returns what to print.
   *
   * @throws IllegalArgumentException if an option is wrong
   */
  abstract Flux<LogEntry> entries(LogReader reader);

  abstract Printer consolePrinter(Transcript transcript, Output output);

  @Override
  public Integer call() throws InterruptedException {
    Usage.requireReadable(command, filter);
    CloudLogging settings = Usage.checked(command, () -> api.read().toBuilder().build());
    try (LogReader reader = LogReader.builder().environment(environment).api(settings).build()) {
      Flux<LogEntry> entries = Usage.checked(command, () -> entries(reader));
      Transcript transcript = new Transcript(stackTraces, " (--stack-traces prints all)");
      Pump.run(entries, json ? new JsonPrinter(output) : consolePrinter(transcript, output));
    }
    return ExitCode.OK;
  }
}
