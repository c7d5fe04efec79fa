package dev.sluice.cli;

import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Tells a wrong argument from a wrong environment, though the same checks refuse both. */
final class Usage {
  private Usage() {}

  /** A filter whose characters were lost on the way would silently match nothing. */
  static void requireReadable(CommandSpec command, String filter) {
    if (filter.indexOf('\uFFFD') >= 0) {
      throw new ParameterException(
          command.commandLine(),
          "The filter has characters that this locale cannot pass to Java. Set LC_ALL=C.UTF-8.");
    }
  }

  /** Runs code that reads arguments, and takes what it refuses as bad usage. */
  static <T> T checked(CommandSpec command, Supplier<T> reading) {
    try {
      return reading.get();
    } catch (IllegalArgumentException wrong) {
      throw new ParameterException(command.commandLine(), wrong.getMessage(), wrong);
    }
  }
}
