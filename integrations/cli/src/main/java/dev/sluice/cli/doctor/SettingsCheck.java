package dev.sluice.cli.doctor;

import dev.sluice.Destination;
import dev.sluice.LogClient;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.setup.DestinationNames;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Has a client read the variables, and shows those that decide whether and where entries go. */
final class SettingsCheck {
  static final List<String> SPOOL_VARIABLES = List.of("LOG_SPOOL_DIR", "LOG_SPOOL_BYTES");

  private static final String DESTINATION = "LOG_DESTINATION";
  private static final String API = "stackdriver";
  private static final Pattern VARIABLE = Pattern.compile("[A-Z]+_[A-Z_]+");

  /** No other is printed, since it could hold a secret. */
  private static final List<String> SHOWN =
      List.of(
          DESTINATION,
          "LOG_NAME",
          "LOG_LEVEL",
          "LOG_PRESET",
          "LOG_SAMPLING",
          "LOGGING_EMULATOR_HOST");

  private SettingsCheck() {}

  /**
   * Opens none of the application's destinations.
   *
   * @throws IllegalArgumentException if a variable is wrong
   */
  static void validate(Map<String, String> variables) {
    destinations(new Environment(variables));
    LogClient.builder(TestEntry.CLIENT)
        .environment(variables)
        .destination(Destination.nil())
        .flushOnExit(false)
        .build()
        .close();
  }

  static void describe(Environment environment, Report report) {
    List<String> set =
        SHOWN.stream()
            .filter(environment::hasAll)
            .map(name -> name + "=" + environment.get(name))
            .toList();
    report.ok(set.isEmpty() ? "All are valid" : String.join(" ", set));
    if (SPOOL_VARIABLES.stream().anyMatch(environment::hasAll)) {
      report.note("The spool is the application's, so this check leaves it alone.");
    }
    if (destinations(environment).map(Destination::name).noneMatch(API::equals)) {
      report.warn(
          "LOG_DESTINATION does not choose the API, which the next steps check.",
          List.of(
              new Cure(
                  "Unless your code chooses it, or the platform ships standard output, set:",
                  "export LOG_DESTINATION=" + API)));
    }
  }

  /** A client's message about a wrong variable starts with its name. */
  static Failure failureOf(String refusal) {
    Matcher variable = VARIABLE.matcher(refusal);
    return variable.lookingAt()
        ? new Failure(
            refusal, new Cure("Correct it, or use the default:", "unset " + variable.group()))
        : new Failure(refusal);
  }

  private static Stream<Destination> destinations(Environment environment) {
    String names = environment.get(DESTINATION);
    return names == null ? Stream.empty() : DestinationNames.parse(DESTINATION, names).stream();
  }
}
