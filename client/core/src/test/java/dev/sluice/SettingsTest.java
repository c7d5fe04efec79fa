package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.testing.ChildJvm;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SettingsTest {
  @RegisterExtension final Recorder recorder = new Recorder();

  private LogClient clientIn(String... namesAndValues) {
    Map<String, String> environment = new HashMap<>();
    for (int i = 0; i < namesAndValues.length; i += 2) {
      environment.put(namesAndValues[i], namesAndValues[i + 1]);
    }
    return recorder.keep(Recorder.builder(environment).build());
  }

  @Test
  void destinations_areReadAsPeopleTypeThem(@TempDir Path folder) {
    LogClient client =
        clientIn(
            "LOG_CONVERTER",
            " Pino\r",
            "LOG_DESTINATION",
            "\" NIL , void,, " + folder + "/a.log, file://" + folder + "/b%20c \"\r");

    client.logger("t").atInfo().deliver("typed").block();

    assertThat(client.statsByDestination()).containsOnlyKeys("nil", "file", "file-2");
    assertThat(folder.resolve("a.log")).content().startsWith("{\"level\":30,");
    assertThat(folder.resolve("b c")).hasSameTextualContentAs(folder.resolve("a.log"));
  }

  @Test
  void emptyVariables_areUnset() {
    LogClient client =
        clientIn("LOG_DESTINATION", "", "LOG_LEVEL", " \r", "LOG_FLUSHFREQUENCY", "''");

    assertThat(client.statsByDestination()).containsOnlyKeys("stdout");
    assertThat(client.levels().get()).isEqualTo("INFO");
  }

  @ParameterizedTest
  @CsvSource({
    "LOG_DESTINATION,stdot,stdout",
    "LOG_DESTINATION,https://logs/x,stdout",
    "LOG_CONVERTER,xml,bunyan",
    "LOG_LEVEL,LOUD,WARNING",
    "LOG_FLUSHFREQUENCY,250,250ms",
    "LOG_FLUSHFREQUENCY,-1s,250ms",
    "LOG_FLUSHSEVERITY,bad,ERROR",
    "LOG_SOURCEINFO,maybe,true",
    "LOG_QUEUESIZE,0,from 1",
    "LOG_QUEUEBYTES,lots,16MiB",
    "LOG_WHENFULL,block,drop",
    "LOG_NAME,my log,A-Z",
    "LOG_PRESET,test,production",
    "LOG_SAMPLING,often,off",
    "LOG_REDACT_PATTERNS,iban,email",
    "LOG_OMITEMPTY,maybe,true"
  })
  void badVariable_failsAtStartWithItsValueAndTheChoices(
      String variable, String value, String choice) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> clientIn(variable, value))
        .withMessageContainingAll(variable, value, choice);
  }

  @ParameterizedTest
  @ValueSource(strings = {"*", "express:*", "app,-app:db", "release", "0"})
  void debugVariableOfAnotherTool_isIgnored(String value) {
    assertThat(clientIn("DEBUG", value).levels().get()).isEqualTo("INFO");
  }

  @Test
  void directoryAsTheLogFile_failsAtStart(@TempDir Path directory) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> clientIn("LOG_DESTINATION", directory.toString()))
        .withMessageContainingAll("must not be a directory", directory.toString());
  }

  @Test
  void destination_withoutItsModule_namesTheDependency() {
    assertThatIllegalStateException()
        .isThrownBy(() -> clientIn("LOG_DESTINATION", "stackdriver"))
        .withMessageContaining("dev.sluice:sluice-grpc");
    assertThatIllegalStateException()
        .isThrownBy(() -> clientIn("LOG_DESTINATION", "otlp"))
        .withMessageContaining("dev.sluice:sluice-otlp");
  }

  @ParameterizedTest
  @CsvSource({"250ms,PT0.25S", "1m30s,PT1M30S", "1M 30S,PT1M30S", "1.5h,PT1H30M", "pt5s,PT5S"})
  void duration_isGosOrIsos(String typed, Duration meant) {
    assertThat(SettingParser.duration("setting", typed)).isEqualTo(meant);
  }

  @Test
  void precedence_isCodeThenEnvironmentThenPreset() {
    assertThat(clientIn("LOG_PRESET", "dev").levels().get()).isEqualTo("DEBUG");
    assertThat(clientIn("LOG_PRESET", "dev", "LOG_LEVEL", "warn").levels().get())
        .isEqualTo("WARNING");
    assertThat(clientIn("DEBUG", "1", "LOG_LEVEL", "ERROR;WARN:{db}").levels().get())
        .isEqualTo("DEBUG;WARNING:{db}");

    LogClient client =
        recorder.client(
            b ->
                b.environment(Map.of("LOG_LEVEL", "ERROR", "DEBUG", "1", "LOG_DESTINATION", "nil"))
                    .level(Severity.NOTICE));
    assertThat(client.levels().get()).isEqualTo("NOTICE");
    assertThat(client.statsByDestination()).containsOnlyKeys("sink");
  }

  @Test
  void impossibleSettings_areRefusedByName() {
    LogClient.Builder builder = Recorder.builder(Map.of());

    assertThatThrownBy(() -> LogClient.builder("my orders"))
        .hasMessageContainingAll("name", "my orders");
    assertThatThrownBy(() -> builder.flushInterval(Duration.ZERO))
        .hasMessageContaining("flushInterval");
    assertThatThrownBy(() -> builder.maxQueuedBytes(10)).hasMessageContaining("maxQueuedBytes");
    assertThatThrownBy(() -> builder.maxCallsInFlight(0)).hasMessageContaining("maxCallsInFlight");
    assertThatThrownBy(builder.maxQueuedEntries(10).maxBatchEntries(11)::build)
        .hasMessageContainingAll("maxBatchEntries", "maxQueuedEntries");
  }

  /** Logs a bean and returns. */
  public static final class Plain {
    public static void main(String[] arguments) {
      LogClient.fromEnvironment("orders")
          .logger("t")
          .atInfo()
          .field("bean", new SourceLocation("f", 1, "g"))
          .log("{}", new Object());
    }
  }

  @Test
  @Tag("slow")
  void withNothingSet_andNoProtobufJar_stdoutGetsGoogleJson() throws Exception {
    String classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
            .filter(jar -> !jar.contains("protobuf"))
            .collect(Collectors.joining(File.pathSeparator));

    try (ChildJvm child =
        ChildJvm.start(List.of("-cp", classPath, Plain.class.getName()), Map.of())) {
      JsonNode line = new ObjectMapper().readTree(child.readLine());

      assertThat(line.get("severity").asText()).isEqualTo("INFO");
      assertThat(line.at("/bean/file").asText()).isEqualTo("f");
      assertThat(child.awaitExit(Duration.ofSeconds(30))).isZero();
    }
  }
}
