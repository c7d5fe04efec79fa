package dev.sluice.cli;

import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Tells a wrong argument from a wrong environment, though the same checks refuse both. */
final class Usage {
  private Usage() {}

  /** Runs code that reads arguments, and takes what it refuses as bad usage. */
  static <T> T checked(CommandSpec command, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException wrong) {
      throw new ParameterException(command.commandLine(), wrong.getMessage(), wrong);
    }
  }
}
