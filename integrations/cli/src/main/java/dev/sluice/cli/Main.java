package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sluice.internal.value.Text;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.Map;
import java.util.logging.LogManager;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The runnable jar. */
@Command(
    name = "sluice",
    description = "Checks a set-up for Cloud Logging, reads its entries, and tells what they cost.",
    synopsisSubcommandLabel = "COMMAND",
    exitCodeListHeading = "Exit status:%n",
    exitCodeList = {"0:It works.", "1:It does not.", "2:The command or its filter is wrong."})
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Prints this help.")
  boolean help;

  private Main() {}

  public static void main(String[] arguments) {
    // gRPC would log, with stack traces, the failures that the commands explain.
    LogManager.getLogManager().reset();
    System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
    // System.out would hide a closed pipe, and take its encoding from the locale.
    System.exit(
        run(arguments, System.getenv(), new FileOutputStream(FileDescriptor.out), System.err));
  }

  static int run(
      String[] arguments, Map<String, String> environment, OutputStream out, OutputStream err) {
    Output output = new Output(out);
    return new CommandLine(new Main())
        .addSubcommand(new DoctorCommand(environment, output))
        .addSubcommand(new ReadCommand(environment, output))
        .addSubcommand(new TailCommand(environment, output))
        .addSubcommand(new VolumeCommand(environment, output))
        .setExpandAtFiles(false)
        .setOut(new PrintWriter(out, true, UTF_8))
        .setErr(new PrintWriter(err, true, UTF_8))
        .setParameterExceptionHandler((wrong, given) -> explainUsage(wrong))
        .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, command))
        .execute(arguments);
  }

  private static int explainUsage(ParameterException wrong) {
    CommandLine command = wrong.getCommandLine();
    complain(command, wrong);
    UnmatchedArgumentException.printSuggestions(wrong, command.getErr());
    if (command.getParent() == null) {
      command.usage(command.getErr());
    } else {
      command.getErr().println("See " + command.getCommandSpec().qualifiedName() + " --help.");
    }
    return ExitCode.USAGE;
  }

  private static int explain(Exception failure, CommandLine command) {
    if (failure instanceof Output.ClosedPipe) {
      return ExitCode.OK;
    }
    complain(command, failure);
    return failure instanceof StatusRuntimeException refusal
            && refusal.getStatus().getCode() == Status.Code.INVALID_ARGUMENT
        ? ExitCode.USAGE
        : ExitCode.SOFTWARE;
  }

  private static void complain(CommandLine command, Exception failure) {
    String message = failure.getMessage() != null ? failure.getMessage() : failure.toString();
    command.getErr().println("sluice: " + Text.printable(message));
  }
}
