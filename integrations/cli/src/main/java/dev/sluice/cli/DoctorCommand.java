package dev.sluice.cli;

import dev.sluice.cli.doctor.Doctor;
import dev.sluice.internal.config.SettingParser;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "doctor",
    sortOptions = false,
    description = {
      "Checks that entries reach Cloud Logging from this environment.",
      "It writes one entry, to LOG_NAME or else to the log sluice-doctor, and reads it back."
    })
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
final class DoctorCommand implements Callable<Integer> {
  @Spec CommandSpec command;

  @Option(
      names = "--wait",
      paramLabel = "DURATION",
      description = "How long to look for the entry. Default: 1m.")
  String wait = "1m";

  @Mixin ApiOptions api;

  private final Map<String, String> environment;
  private final Output output;

  DoctorCommand(Map<String, String> environment, Output output) {
    this.environment = environment;
    this.output = output;
  }

  @Override
  public Integer call() throws InterruptedException {
    Doctor doctor =
        Usage.checked(
            command,
            () ->
                new Doctor(
                    environment, api.read(), SettingParser.duration("--wait", wait), this::print));
    return doctor.examine() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void print(String line) {
    try {
      output.print(line + "\n");
    } catch (Output.ClosedPipe unread) {
      // The checks go on, since the exit status must still tell the truth.
    }
  }
}
