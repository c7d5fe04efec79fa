package dev.sluice.mvc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import dev.sluice.testing.CapturedOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.MarkerFactory;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** What the application's own configuration shows reaches Sluice, and what it hides does not. */
class ConsoleTest {
  private static final boolean LOGBACK =
      LoggerFactory.getILoggerFactory().getClass().getName().contains("logback");
  private static final String KEEP_CONSOLE =
      "sluice." + (LOGBACK ? "logback" : "log4j2") + ".keep-console";

  private static final Logger LOG = LoggerFactory.getLogger("app");

  private static final String PLAIN = "%msg%n";
  private static final String MASKED =
      LOGBACK ? "%replace(%msg){'pin=\\w+','pin=***'}%n" : "%replace{%msg}{pin=\\w+}{pin=***}%n";

  private static final String DENYING =
      LOGBACK
          ? """
          <filter class='ch.qos.logback.core.filter.EvaluatorFilter'>
            <evaluator class='ch.qos.logback.classic.boolex.OnMarkerEvaluator'>
              <marker>CONFIDENTIAL</marker>
            </evaluator>
            <onMatch>DENY</onMatch>
          </filter>"""
          : "<MarkerFilter marker='CONFIDENTIAL' onMatch='DENY' onMismatch='NEUTRAL'/>";

  private static final String FROM_WARN =
      LOGBACK
          ? "<filter class='ch.qos.logback.classic.filter.ThresholdFilter'><level>WARN</level></filter>"
          : "<ThresholdFilter level='WARN'/>";

  @EnableAutoConfiguration
  static class App {}

  @TempDir Path folder;
  private List<String> console;
  private List<String> errors;

  /** Boot would give the next test's Log4j the last file again. */
  @AfterAll
  static void restoreBootsConfiguration() {
    if (!LOGBACK) {
      new SpringApplicationBuilder(App.class)
          .web(WebApplicationType.NONE)
          .properties("logging.config=classpath:org/springframework/boot/logging/log4j2/log4j2.xml")
          .run()
          .close();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sluice.redact-keys=", "sluice.redact-keys=password"})
  void loggerThatIsNotAdditive_isTaken_unlessItKeepsToAFileOfItsOwn(String redaction)
      throws IOException {
    List<String> sent =
        sent(
            configuration(PLAIN, ""),
            () ->
                Stream.of("library", "shop.Checkout", "audit", "audit.loud", "auditor")
                    .forEach(name -> LoggerFactory.getLogger(name).info("line of {}", name)),
            redaction);

    assertThat(sent)
        .containsExactly(
            "line of library", "line of shop.Checkout", "line of audit.loud", "line of auditor");
  }

  @Test
  void filter_holdsForEveryDestination_alsoForTheLinesOfTheStart() throws IOException {
    Runnable lines =
        () -> {
          LOG.info(MarkerFactory.getMarker("CONFIDENTIAL"), "line with tulip");
          LOG.info("line for all");
        };

    assertThat(sent(configuration(PLAIN, DENYING), lines)).containsExactly("line for all");
    assertThat(ours(console)).containsExactly("line for all");

    run(configuration(PLAIN, DENYING), lines, true);
    assertThat(ours(console)).singleElement(STRING).startsWith("{").contains("line for all");
  }

  @Test
  void threshold_holdsOnlyWhereSluiceWritesToTheConsole() throws IOException {
    Runnable lines =
        () -> {
          LOG.info("line one");
          LOG.warn("line two");
        };

    assertThat(sent(configuration(PLAIN, FROM_WARN), lines))
        .containsExactly("line one", "line two");

    run(configuration(PLAIN, FROM_WARN), lines, false);
    assertThat(ours(console)).singleElement(STRING).startsWith("{").contains("line two");
  }

  @Test
  void consoleWithAMask_isLeftAlone_andSluiceSaysWhy() throws IOException {
    run(configuration(MASKED, ""), () -> LOG.info("line with pin=tulip"), true);

    assertThat(ours(console)).containsExactly("line with pin=***");
    assertThat(errors)
        .singleElement(STRING)
        .contains("OUT", "%replace", "sluice.redact-keys", KEEP_CONSOLE + "=false");
    assertThat(sent(configuration(MASKED, ""), () -> LOG.info("line with pin=tulip"))).isEmpty();
  }

  @Test
  void secondConsole_opensNoWayRoundAMaskOrAFilter() throws IOException {
    String second =
        LOGBACK
            ? "<appender name='ERR' class='ch.qos.logback.core.ConsoleAppender'>"
                + FROM_WARN
                + "<encoder><pattern>%msg%n</pattern></encoder></appender><root "
            : "<Console name='ERR'>" + FROM_WARN + "</Console></Appenders>";
    UnaryOperator<String> withSecond =
        xml ->
            xml.replace(LOGBACK ? "<root " : "</Appenders>", second)
                .replace("</root>", "<appender-ref ref='ERR'/></root>")
                .replace("</Root>", "<AppenderRef ref='ERR'/></Root>");
    Runnable lines =
        () -> {
          LOG.info(MarkerFactory.getMarker("CONFIDENTIAL"), "line with pin=tulip");
          LOG.warn("line in clear");
        };

    assertThat(sent(withSecond.apply(configuration(MASKED, "")), lines))
        .containsExactly("line in clear");
    assertThat(sent(withSecond.apply(configuration(PLAIN, DENYING)), lines))
        .containsExactly("line in clear");
  }

  @Test
  void levelThatIsAccepted_passesTheLaterFilters() throws IOException {
    String accepting =
        LOGBACK
            ? "<filter class='ch.qos.logback.classic.filter.LevelFilter'><level>WARN</level><onMatch>ACCEPT</onMatch></filter>"
                + DENYING
            : "<Filters><ThresholdFilter level='WARN' onMatch='ACCEPT' onMismatch='NEUTRAL'/>"
                + DENYING
                + "</Filters>";

    assertThat(
            sent(
                configuration(PLAIN, accepting),
                () -> LOG.warn(MarkerFactory.getMarker("CONFIDENTIAL"), "line")))
        .containsExactly("line");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ecs", "gelf", "logstash"})
  void structuredFormatOfBoots_isNoMask(String format) throws IOException {
    String configuration =
        configuration("HERE", "")
            .replace(
                "<PatternLayout pattern='HERE'/>", "<StructuredLogLayout format='" + format + "'/>")
            .replace(
                "<encoder><pattern>HERE</pattern>",
                "<encoder class='org.springframework.boot.logging.logback.StructuredLogEncoder'><format>"
                    + format
                    + "</format>");

    assertThat(sent(configuration, () -> LOG.info("line"))).containsExactly("line");
    assertThat(errors).isEmpty();
  }

  @Test
  void cureForAMask_works() throws IOException {
    run(
        configuration(MASKED, ""),
        () -> LOG.info("line with pin=tulip"),
        false,
        "sluice.redact-keys=pin",
        KEEP_CONSOLE + "=false");

    assertThat(ours(console)).singleElement(STRING).startsWith("{").contains("pin=REDACTED");
  }

  @Test
  void replacementThatHidesNothing_isNoMask() throws IOException {
    String pattern =
        LOGBACK
            ? "%replace(%level){'WARN','WARNING'} %replace(%X{user}){'^$','-'} %replace(%msg){'[\\r\\n]+',' '}%n"
            : "%replace{%level}{WARN}{WARNING} %replace{%X{user}}{^$}{-} %replace{%msg}{[\\r\\n]+}{_}%n";

    assertThat(sent(configuration(pattern, ""), () -> LOG.info("line"))).containsExactly("line");
    assertThat(errors).isEmpty();
  }

  @Test
  void consoleOnStandardError_isTold() throws IOException {
    String configuration =
        configuration(PLAIN, LOGBACK ? "<target>System.err</target>" : "")
            .replace("<Console ", "<Console target='SYSTEM_ERR' ");

    run(configuration, () -> LOG.info("line"), false);

    assertThat(errors)
        .singleElement(STRING)
        .contains("OUT", "standard error", "sluice.destination");
  }

  @Test
  void bootsExclusions_carryOver() throws IOException {
    run(
        configuration(PLAIN, ""),
        () -> {
          MDC.put("pin", "tulip");
          MDC.put("tenant", "acme");
          LOG.info("line");
          MDC.clear();
        },
        false,
        "logging.structured.json.exclude=pin");

    assertThat(ours(console)).singleElement(STRING).contains("acme").doesNotContain("tulip");
  }

  private static List<String> ours(List<String> lines) {
    return lines.stream().filter(line -> line.matches("line.*|.*\"message\":\"line.*")).toList();
  }

  /** Returns the messages that reach a destination other than the console. */
  private List<String> sent(String configuration, Runnable lines, String... properties)
      throws IOException {
    Path file = Files.createTempFile(folder, "sent", ".json");
    run(
        configuration,
        lines,
        true,
        Stream.concat(Stream.of(properties), Stream.of("sluice.destination=" + file))
            .toArray(String[]::new));
    return ours(Files.readAllLines(file)).stream()
        .map(line -> line.replaceAll(".*\"message\":\"([^\"]*)\".*", "$1"))
        .toList();
  }

  /** Logs the lines before there is a client, or after. */
  private void run(String configuration, Runnable lines, boolean early, String... properties)
      throws IOException {
    Path file = Files.writeString(Files.createTempFile(folder, "logging", ".xml"), configuration);
    try (CapturedOutput output = CapturedOutput.ofStandardOutput();
        CapturedOutput reports = CapturedOutput.ofStandardError()) {
      try (var application =
          new SpringApplicationBuilder(App.class)
              .web(WebApplicationType.NONE)
              .properties("logging.config=" + file, "spring.main.banner-mode=off")
              .properties(properties)
              .initializers(context -> (early ? lines : (Runnable) () -> {}).run())
              .run()) {
        if (!early && application.isActive()) {
          lines.run();
        }
      }
      console = output.lines();
      errors = reports.lines().stream().filter(line -> line.contains("appender")).toList();
    }
  }

  private String configuration(String pattern, String more) {
    String template =
        LOGBACK
            ? """
            <configuration>
              <appender name='OUT' class='ch.qos.logback.core.ConsoleAppender'>
                %2$s<encoder><pattern>%1$s</pattern></encoder>
              </appender>
              <appender name='AUDIT' class='ch.qos.logback.core.FileAppender'>
                <file>%3$s</file><encoder><pattern>%%msg%%n</pattern></encoder>
              </appender>
              <logger name='shop' additivity='false'><appender-ref ref='OUT'/></logger>
              <logger name='audit' additivity='false'><appender-ref ref='AUDIT'/></logger>
              <logger name='audit.loud'><appender-ref ref='OUT'/></logger>
              <root level='INFO'><appender-ref ref='OUT'/></root>
            </configuration>"""
            : """
            <Configuration>
              <Appenders>
                <Console name='OUT' follow='true'>%2$s<PatternLayout pattern='%1$s'/></Console>
                <File name='AUDIT' fileName='%3$s'/>
              </Appenders>
              <Loggers>
                <Logger name='shop' additivity='false'><AppenderRef ref='OUT'/></Logger>
                <Logger name='audit' additivity='false'><AppenderRef ref='AUDIT'/></Logger>
                <Logger name='audit.loud'><AppenderRef ref='OUT'/></Logger>
                <Root level='INFO'><AppenderRef ref='OUT'/></Root>
              </Loggers>
            </Configuration>""";
    return template.formatted(pattern, more, folder.resolve("audit.log"));
  }
}
