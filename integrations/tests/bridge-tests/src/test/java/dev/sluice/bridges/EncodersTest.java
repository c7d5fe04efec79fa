package dev.sluice.bridges;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.PatternLayout;
import ch.qos.logback.classic.pattern.ClassicConverter;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.filter.Filter;
import ch.qos.logback.core.spi.FilterReply;
import dev.sluice.LogRecorder;
import dev.sluice.spring.SluiceAutoConfiguration;
import dev.sluice.testing.CapturedOutput;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.logging.structured.StructuredLogFormatter;
import reactor.core.publisher.Hooks;

/** The starter reads what a Logback encoder hides. */
public class EncodersTest {
  private static final String LOGSTASH =
      "<encoder class='net.logstash.logback.encoder.LogstashEncoder'>";

  public static class OwnLayout extends PatternLayout {}

  public static class OwnConverter extends ClassicConverter {
    @Override
    public String convert(ILoggingEvent event) {
      return "";
    }
  }

  public static class OwnFormat implements StructuredLogFormatter<ILoggingEvent> {
    @Override
    public String format(ILoggingEvent event) {
      return "***\n";
    }
  }

  @ImportAutoConfiguration(SluiceAutoConfiguration.class)
  static class App {}

  @TempDir Path folder;
  private Runnable beforeTheLine = () -> {};
  private List<String> printed;
  private List<String> warnings;

  @AfterEach
  void forgetTheHook() {
    Hooks.disableAutomaticContextPropagation();
  }

  static Stream<Arguments> masks() {
    return Stream.of(
        arguments("<encoder><pattern>%own%n</pattern></encoder>", "%own"),
        arguments(
            LOGSTASH + "<includeStructuredArguments>false</includeStructuredArguments></encoder>",
            "includeStructuredArguments"),
        arguments(
            "<encoder class='net.logstash.logback.encoder.LoggingEventCompositeJsonEncoder'><providers>"
                + "<nestedField><providers><pattern><pattern>{\"m\":\"%replace(%msg){'pin','*'}\"}</pattern>"
                + "</pattern></providers></nestedField></providers></encoder>",
            "%replace"),
        arguments("<encoder><pattern>%msg %maskedKvp{pin}%n</pattern></encoder>", "%maskedKvp"),
        arguments(
            "<layout class='" + OwnLayout.class.getName() + "'><pattern>%msg</pattern></layout>",
            "OwnLayout"),
        arguments(
            LOGSTASH
                + "<decorator class='net.logstash.logback.mask.MaskingJsonGeneratorDecorator'>"
                + "<path>pin</path></decorator></encoder>",
            "MaskingJsonGeneratorDecorator"),
        arguments(
            "<encoder class='org.springframework.boot.logging.logback.StructuredLogEncoder'>"
                + "<format>ecs</format></encoder>",
            "logging.structured.json.include"));
  }

  @ParameterizedTest
  @MethodSource("masks")
  void mask_keepsItsLinesFromSluice_andIsNamed(String encoder, String setting) throws IOException {
    assertThat(fieldsWith(encoder, "logging.structured.json.include=message")).isEmpty();
    assertThat(warnings).singleElement(STRING).contains("appender OUT", setting);
  }

  static Stream<Arguments> exclusions() {
    String plain = "<encoder><pattern>%own %msg%n</pattern></encoder>";
    String exclude = "logging.structured.json.exclude=";
    return Stream.of(
        arguments(plain, "a=b", "{pin=1, tenant=acme, user={name=ann, pin=2}}"),
        arguments(LOGSTASH + "</encoder>", "a=b", "{pin=1, tenant=acme, user={name=ann, pin=2}}"),
        arguments(plain, exclude + "pin,user.pin", "{tenant=acme, user={name=ann}}"),
        arguments(plain, exclude + "_user", "{pin=1, tenant=acme}"),
        arguments(
            LOGSTASH + "<excludeKeyValueKeyName>user</excludeKeyValueKeyName></encoder>",
            "a=b",
            "{pin=1, tenant=acme}"),
        arguments(plain, "logging.structured.json.context.include=false", "{}"),
        arguments(
            LOGSTASH + "<excludeMdcKeyName>pin</excludeMdcKeyName></encoder>",
            "a=b",
            "{tenant=acme, user={name=ann, pin=2}}"),
        arguments(
            LOGSTASH + "<includeMdcKeyName>tenant</includeMdcKeyName></encoder>",
            "a=b",
            "{tenant=acme, user={name=ann, pin=2}}"),
        arguments(
            LOGSTASH + "<includeMdc>false</includeMdc></encoder>",
            "a=b",
            "{user={name=ann, pin=2}}"));
  }

  @ParameterizedTest
  @MethodSource("exclusions")
  void exclusion_carriesOver(String encoder, String property, String fields) throws IOException {
    assertThat(fieldsWith(encoder, property)).containsExactly(fields);
    assertThat(warnings).isEmpty();
  }

  /** Lets each message through once. */
  public static class NoRepeats extends Filter<ILoggingEvent> {
    private final Set<String> seen = new HashSet<>();

    @Override
    public FilterReply decide(ILoggingEvent event) {
      return seen.add(event.getMessage()) ? FilterReply.NEUTRAL : FilterReply.DENY;
    }
  }

  @Test
  void filterWithAMemory_isAskedOnceForEachLine() throws IOException {
    String filter = "<filter class='" + NoRepeats.class.getName() + "'/>";

    assertThat(fieldsWith(filter + "<encoder><pattern>%msg%n</pattern></encoder>", "a=b"))
        .hasSize(1);
    assertThat(printed).containsOnlyOnce("paid");
  }

  @Test
  void structuredFormatOfTheApplications_isAMask() throws IOException {
    String encoder =
        "<encoder class='org.springframework.boot.logging.logback.StructuredLogEncoder'><format>"
            + OwnFormat.class.getName()
            + "</format></encoder>";

    assertThat(fieldsWith(encoder, "a=b")).isEmpty();
    assertThat(printed).contains("***");
    assertThat(warnings).singleElement(STRING).contains("a structured format of its own");
  }

  @Test
  void reload_opensNoWayRoundAMask() throws IOException {
    beforeTheLine = ((LoggerContext) LoggerFactory.getILoggerFactory())::reset;

    assertThat(fieldsWith("<encoder><pattern>%own%n</pattern></encoder>", "a=b")).isEmpty();
  }

  record User(String name, int pin) {}

  /** Logs one line, and returns the fields of its entry if it has one. */
  private List<String> fieldsWith(String encoder, String property) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("logging.xml"),
            """
            <configuration>
              <conversionRule conversionWord='own' class='%s'/>
              <appender name='OUT' class='ch.qos.logback.core.ConsoleAppender'>%s</appender>
              <root level='INFO'><appender-ref ref='OUT'/></root>
            </configuration>"""
                .formatted(OwnConverter.class.getName(), encoder));
    LogRecorder recorder;
    try (CapturedOutput console = CapturedOutput.ofStandardOutput();
        CapturedOutput errors = CapturedOutput.ofStandardError()) {
      try (var application =
              new SpringApplicationBuilder(App.class, LogRecorder.class)
                  .web(WebApplicationType.NONE)
                  .properties("logging.config=" + file, property)
                  .run();
          var pin = MDC.putCloseable("pin", "1");
          var tenant = MDC.putCloseable("tenant", "acme")) {
        recorder = application.getBean(LogRecorder.class);
        beforeTheLine.run();
        LoggerFactory.getLogger("shop")
            .atInfo()
            .addKeyValue("user", new User("ann", 2))
            .log("paid");
      }
      printed = console.lines();
      warnings = errors.lines().stream().filter(line -> line.startsWith("sluice[")).toList();
    }
    return recorder.entries().stream()
        .filter(entry -> entry.topic().equals("shop"))
        .map(entry -> new TreeMap<>(entry.fields()))
        .peek(fields -> fields.remove("thread"))
        .map(Object::toString)
        .toList();
  }
}
