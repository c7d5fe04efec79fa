package dev.sluice.spring.internal;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.sluice.LogClient;
import dev.sluice.http.RequestLogging;
import dev.sluice.internal.adapter.ClientAccess;
import dev.sluice.internal.adapter.VariableOverrides;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.Environment;

/** Builds the client and its request logging from the properties. */
public final class Clients {
  private Clients() {}

  public static LogClient build(
      SluiceProperties properties, Environment spring, Consumer<LogClient.Builder> customize) {
    return build(properties, spring, true, customize);
  }

  /** A client that stands in during a start must leave the spool to the application's own. */
  static LogClient build(
      SluiceProperties properties,
      Environment spring,
      boolean mayUseSpool,
      Consumer<LogClient.Builder> customize) {
    VariableOverrides overrides =
        new VariableOverrides(System.getenv())
            .set(
                "sluice.destination", "LOG_DESTINATION", String.join(",", properties.destination()))
            .set("sluice.format", "LOG_CONVERTER", properties.format())
            .set("sluice.level", "LOG_LEVEL", level(properties.level()))
            .set("sluice.preset", "LOG_PRESET", properties.preset())
            .set("sluice.log-name", "LOG_NAME", properties.logName())
            .set("sluice.flush-severity", "LOG_FLUSHSEVERITY", properties.flushSeverity())
            .set("sluice.flush-interval", "LOG_FLUSHFREQUENCY", properties.flushInterval())
            .set("sluice.max-queued-entries", "LOG_QUEUESIZE", properties.maxQueuedEntries())
            .set("sluice.max-queued-bytes", "LOG_QUEUEBYTES", properties.maxQueuedBytes())
            .set("sluice.when-full", "LOG_WHENFULL", properties.whenFull())
            .set("sluice.spool-dir", "LOG_SPOOL_DIR", properties.spoolDir())
            .set("sluice.max-spool-bytes", "LOG_SPOOL_BYTES", properties.maxSpoolBytes())
            .set(
                "sluice.replay-bytes-per-second",
                "LOG_REPLAY_BYTES_PER_SECOND",
                properties.replayBytesPerSecond())
            .set("sluice.source-location", "LOG_SOURCEINFO", properties.sourceLocation())
            .set("sluice.limit-repeats", "LOG_REPEATS", properties.limitRepeats())
            .set("sluice.fold-stack-traces", "LOG_FOLD_STACK_TRACES", properties.foldStackTraces())
            .set("sluice.price-per-gib", "LOG_PRICE_PER_GIB", properties.pricePerGib())
            .set(
                "sluice.requests.sample-successful",
                "LOG_SAMPLE_SUCCESSFUL",
                properties.requests().sampleSuccessful())
            .set("sluice.requests.slow-after", "LOG_SLOW_AFTER", properties.requests().slowAfter())
            .set(
                "sluice.redact-keys",
                "LOG_REDACT_KEYS",
                addedTo("LOG_REDACT_KEYS", properties.redactKeys()))
            .set(
                "sluice.redact-patterns",
                "LOG_REDACT_PATTERNS",
                addedTo("LOG_REDACT_PATTERNS", properties.redactPatterns()))
            .set("sluice.project-id", "GOOGLE_CLOUD_PROJECT", properties.projectId())
            .set(
                "sluice.credentials-file",
                "GOOGLE_APPLICATION_CREDENTIALS",
                properties.credentialsFile())
            .set("sluice.emulator-host", "LOGGING_EMULATOR_HOST", properties.emulatorHost());
    if (!mayUseSpool) {
      overrides.variables().remove("LOG_SPOOL_DIR");
    }
    String application = spring.getProperty("spring.application.name", "").strip();
    boolean named = properties.name() != null && !properties.name().isEmpty();
    String name =
        VariableOverrides.logId(
            "sluice.name", named ? requireNonNull(properties.name()) : logIdOf(application));
    LogClient.Builder builder =
        LogClient.builder(name)
            .environment(overrides.variables())
            // Spring's own hook closes the client, and knows when the application has stopped.
            .flushOnExit(
                !spring.getProperty("spring.main.register-shutdown-hook", Boolean.class, true));
    properties.labels().forEach(builder::label);
    duration("sluice.shutdown-timeout", properties.shutdownTimeout())
        .ifPresent(builder::shutdownTimeout);
    customize.accept(builder);
    LogClient client = overrides.build(builder::build);
    ClientAccess access = ClientAccess.of(client);
    if (!named && isNotLatin(application) && access.logId().equals(name)) {
      access.report(
          "A log's name takes only Latin letters, so the log of "
              + application
              + " is "
              + name
              + ". Set sluice.name to choose another.");
    }
    return client;
  }

  /** Another script would leave only hyphens, so there a hash keeps two applications apart. */
  private static String logIdOf(String application) {
    String id = application.replaceAll("[^A-Za-z0-9/_.-]", "-");
    if (isNotLatin(application)) {
      String rest = id.replaceAll("-+", "-").replaceAll("^[-_./]+|[-_./]+$", "");
      return (rest.isEmpty() ? "application" : rest)
          + "-"
          + HexFormat.of().toHexDigits(application.hashCode());
    }
    return id.isEmpty() ? "application" : id;
  }

  private static boolean isNotLatin(String name) {
    return name.matches("(?s).*[\\p{L}\\p{So}&&\\P{IsLatin}].*");
  }

  static RequestLogging requestLogging(
      SluiceProperties.Requests properties, LogClient client, Environment spring) {
    String servletPath = spring.getProperty("spring.mvc.servlet.path", "").replaceAll("/$", "");
    RequestLogging.Builder builder =
        RequestLogging.builder(client)
            .skipPaths(paths(properties.skipPaths(), servletPath))
            .failuresOnly(paths(properties.failuresOnly(), servletPath))
            .maskQueryParameters(items(properties.maskQueryParameters()))
            .startEntry(properties.startEntry())
            .httpRequestOnEntries(properties.httpRequestOnEntries())
            .forwardedHeader(properties.forwardedHeader())
            .trustedProxyHops(properties.trustedProxyHops());
    Optional.ofNullable(properties.logName())
        .filter(name -> !name.isEmpty())
        .ifPresent(builder::logName);
    Optional.ofNullable(properties.requestEntries()).ifPresent(builder::requestEntries);
    duration("sluice.requests.in-progress-after", properties.inProgressAfter())
        .ifPresent(builder::inProgressAfter);
    duration("sluice.requests.await-delivery", properties.awaitDelivery())
        .ifPresent(builder::awaitDelivery);
    properties.headerLabels().forEach(builder::headerLabel);
    return (properties.debugOnFailure() ? builder.debugOnFailure() : builder).build();
  }

  /** MVC's mappings lie under its servlet's path, of which the filter knows nothing. */
  private static String[] paths(List<String> typed, String servletPath) {
    return Stream.of(items(typed))
        .flatMap(
            path ->
                servletPath.startsWith("/") ? Stream.of(path, servletPath + path) : Stream.of(path))
        .toArray(String[]::new);
  }

  private static String[] items(List<String> typed) {
    return typed.stream()
        .map(VariableOverrides::unquoted)
        .filter(item -> !item.isEmpty())
        .toArray(String[]::new);
  }

  /** YAML reads {@code off} as false. */
  private static @Nullable String level(@Nullable String rules) {
    return "false".equals(rules) ? "OFF" : rules;
  }

  /** Not Spring's conversion, which takes a bare 5 for milliseconds. */
  private static Optional<Duration> duration(String property, @Nullable String value) {
    return Optional.ofNullable(value)
        .filter(text -> !text.isBlank())
        .map(text -> VariableOverrides.duration(property, text));
  }

  /** A property must not reveal what the operator's variable hides. */
  private static @Nullable String addedTo(String variable, List<String> items) {
    return items.stream().allMatch(String::isBlank)
        ? null
        : String.join(",", VariableOverrides.list(String.join(",", items)))
            + ","
            + String.join(
                ",",
                VariableOverrides.list(
                    requireNonNullElse(VariableOverrides.inherited(variable), "")));
  }
}
