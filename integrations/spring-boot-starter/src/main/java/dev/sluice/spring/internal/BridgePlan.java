package dev.sluice.spring.internal;

import dev.sluice.internal.adapter.VariableOverrides;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/**
 * What the starter wants of the logging framework.
 *
 * @param keepConsole the name of that property
 * @param despiteMasks whether it is set, which says that Sluice is to take lines in any case
 * @param hasDestination whether someone has chosen where entries go
 */
record BridgePlan(
    Mode mode,
    String keepConsole,
    boolean despiteMasks,
    boolean hasDestination,
    StructuredLogging structured) {
  static final BridgePlan NONE =
      new BridgePlan(Mode.LEVELS, "", false, true, StructuredLogging.NONE);

  /** How far Sluice takes over. */
  enum Mode {
    /** It only follows the levels. */
    LEVELS,
    BESIDE_CONSOLE,
    /** It writes elsewhere, and a console would print what it hides. */
    WITHOUT_CONSOLE,
    /** It writes to the console itself. */
    AS_CONSOLE;

    boolean detaches() {
      return this == WITHOUT_CONSOLE || this == AS_CONSOLE;
    }
  }

  static BridgePlan of(
      Mode mode, SluiceProperties properties, String framework, Environment environment) {
    return new BridgePlan(
        mode,
        "sluice." + framework + ".keep-console",
        properties.of(framework).keepConsole() != null,
        !properties.destination().isEmpty()
            || VariableOverrides.inherited("LOG_DESTINATION") != null,
        StructuredLogging.of(environment));
  }

  BridgePlan with(Mode other) {
    return new BridgePlan(other, keepConsole, despiteMasks, hasDestination, structured);
  }

  /** Tells of a setting of the appender's that does not carry over. */
  Optional<String> warningFor(Output output, @Nullable String mask) {
    String appender = "The appender " + output.name();
    String cure = "List what to hide in sluice.redact-keys or sluice.redact-patterns";
    if (mask != null) {
      return Optional.of(
          appender
              + " has "
              + mask
              + ", which may hide something that Sluice cannot. "
              + (despiteMasks
                  ? "Since "
                      + keepConsole
                      + " is set, Sluice takes its lines all the same. "
                      + cure
                      + "."
                  : "So it stays as it is, without Sluice's redaction, and Sluice takes its lines only if a console without a mask prints them too. "
                      + cure
                      + ", and then set "
                      + keepConsole
                      + "=false."));
    }
    return mode == Mode.AS_CONSOLE && !hasDestination && output.writesToStandardError()
        ? Optional.of(
            appender
                + " wrote to standard error, and Sluice writes its lines to standard output. Set sluice.destination to stderr, split or stdout.")
        : Optional.empty();
  }
}
