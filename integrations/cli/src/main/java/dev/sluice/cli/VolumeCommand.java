package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.internal.Unit;
import dev.sluice.emulator.internal.query.Query;
import dev.sluice.emulator.internal.query.QueryException;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.grpc.LogReader;
import dev.sluice.internal.config.Checks;
import dev.sluice.internal.volume.VolumeTable;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import reactor.core.publisher.Flux;

@Command(
    name = "volume",
    sortOptions = false,
    description = "Prints the statements that cost the most, in a project or in a file.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class VolumeCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Parameters(
      paramLabel = "FILTER",
      arity = "0..1",
      description = "A filter in the Logging query language. Default: all entries.")
  String filter = "";

  @Option(
      names = "--file",
      paramLabel = "FILE",
      description = "Reads JSON lines from this file, or with - from standard input.")
  @Nullable Path file;

  @Mixin TimeOptions times;

  @Option(
      names = "--price-per-gib",
      paramLabel = "DOLLARS",
      description = "Default: LOG_PRICE_PER_GIB, or 0.50.")
  @Nullable String price;

  @Option(
      names = "--parent",
      paramLabel = "NAME",
      description = "Where to read, such as folders/42 or a log view. Default: the project.")
  String[] parents = {};

  @Mixin ApiOptions api;

  private final Map<String, String> environment;
  private final Output output;

  VolumeCommand(Map<String, String> environment, Output output) {
    this.environment = environment;
    this.output = output;
  }

  @Override
  public Integer call() throws InterruptedException {
    Usage.requireReadable(command, filter);
    VolumePrinter printer = new VolumePrinter(pricePerGib(), output);
    if (file == null) {
      readProject(printer);
    } else {
      readFile(file, Usage.checked(command, this::selection), printer);
    }
    return ExitCode.OK;
  }

  private double pricePerGib() {
    String given = price;
    if (given != null) {
      return Usage.checked(command, () -> priceOf("--price-per-gib", given));
    }
    String variable = environment.getOrDefault("LOG_PRICE_PER_GIB", "").strip();
    return variable.isEmpty()
        ? VolumeTable.USUAL_PRICE_PER_GIB
        : priceOf("LOG_PRICE_PER_GIB", variable);
  }

  private static double priceOf(String setting, String text) {
    try {
      return VolumeTable.requirePrice(setting, Double.parseDouble(text.replaceFirst("^\\$", "")));
    } catch (NumberFormatException malformed) {
      throw Checks.refuse(setting, "be a number of dollars, such as 0.50", text);
    }
  }

  private void readProject(VolumePrinter printer) throws InterruptedException {
    CloudLogging settings = Usage.checked(command, () -> api.read().toBuilder().build());
    try (LogReader reader = LogReader.builder().environment(environment).api(settings).build()) {
      Flux<LogEntry> entries = Usage.checked(command, () -> reader.list(filter, this::configure));
      Pump.run(entries.doOnComplete(() -> complete(printer, times.now)), printer);
    }
  }

  private void configure(LogReader.ListOptions options) {
    if (parents.length > 0) {
      options.parents(parents);
    }
    times.applyTo(options);
  }

  /** The rate is that of the range that was asked for, and otherwise that of the entries' times. */
  private void complete(VolumePrinter printer, @Nullable Instant usualEnd) {
    Instant start = times.start();
    Instant end = times.until == null ? usualEnd : times.end();
    if (start != null && end != null) {
      printer.cover(start);
      printer.cover(end.isAfter(times.now) ? times.now : end);
    }
    printer.complete();
  }

  private Predicate<LogEntry> selection() {
    if (parents.length > 0 || api.project != null) {
      throw new IllegalArgumentException("--file cannot be combined with --parent or --project");
    }
    Instant start = times.start();
    Instant end = times.end();
    double from = start == null ? Double.NEGATIVE_INFINITY : start.getEpochSecond() * 1e3;
    double to = end == null ? Double.POSITIVE_INFINITY : end.getEpochSecond() * 1e3;
    try {
      return Query.parse(filter)
          .and(entry -> from <= Unit.startOf(entry) && Unit.startOf(entry) < to);
    } catch (QueryException wrong) {
      throw new IllegalArgumentException(wrong.describe(), wrong);
    }
  }

  private void readFile(Path path, Predicate<LogEntry> wanted, VolumePrinter printer) {
    long objects = 0;
    long others = 0;
    try (InputStream bytes = path.toString().equals("-") ? System.in : Files.newInputStream(path);
        BufferedReader lines = new BufferedReader(new InputStreamReader(bytes, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.isBlank()) {
          continue;
        }
        LogEntry entry = JsonLines.parse(line);
        if (entry == null) {
          entry = JsonLines.asText(line);
          others++;
        } else {
          objects++;
        }
        if (wanted.test(entry)) {
          printer.add(entry);
        }
      }
    } catch (IOException failure) {
      throw new UncheckedIOException("--file cannot be read: " + failure, failure);
    }
    if (others > 0 && objects == 0) {
      throw new IllegalStateException("No line of " + path + " is a JSON object");
    }
    if (others > 0) {
      command
          .commandLine()
          .getErr()
          .println("sluice: Lines that are not JSON, and count as text: " + others);
    }
    complete(printer, null);
    printer.flush();
  }
}
