package dev.sluice.bridges;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import io.grpc.Status;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

@Tag("slow")
class ConfigurationFilesTest {
  private final LoggingEmulator emulator = LoggingEmulator.start();
  private final Map<String, String> environment = new HashMap<>();

  @AfterEach
  void stop() {
    emulator.close();
  }

  @ParameterizedTest
  @EnumSource
  void atTheFinestLevel_linesArriveAndTrafficEnds(Framework framework) throws Exception {
    try (ChildJvm child = start(framework)) {
      child.ask("configure");
      child.ask("lines");
      assertMapping(framework);
      for (int round = 0; round < 3; round++) {
        child.ask("before " + round);
        child.ask("configure");
      }
      child.ask("last");
      Entries.only(emulator, "last");

      AtomicInteger calls = new AtomicInteger();
      await()
          .during(Duration.ofMillis(600))
          .until(() -> calls.getAndSet(emulator.calls().size()) == calls.get());
      child.ask("unflushed");
      child.ask("exit");
      assertThat(child.awaitExit(Entries.PATIENCE)).isZero();
      assertThat(child.errors()).doesNotContain("Lost", "Exception", "ERROR");
    }
    assertThat(emulator.entries())
        .extracting(Entries::message)
        .containsSubsequence("before 0", "before 1", "before 2", "last", "unflushed");
  }

  @ParameterizedTest
  @EnumSource
  void reconfiguration_passesTheSpoolOn(Framework framework, @TempDir Path directory)
      throws Exception {
    environment.put("LOG_SPOOL_DIR", directory.toString());
    try (ChildJvm child = start(framework)) {
      child.ask("configure");
      child.ask("configure");
      emulator.reply(Reply.hang());
      child.ask("kept");

      await()
          .atMost(Entries.PATIENCE)
          .ignoreExceptions()
          .untilAsserted(
              () ->
                  assertThat(directory)
                      .isDirectoryContaining(ConfigurationFilesTest::holdsTheLine));
    }
  }

  private static boolean holdsTheLine(Path file) {
    return Assertions.contentOf(file.toFile(), ISO_8859_1).contains("kept");
  }

  @Test
  void backendThatRejectsEverything_getsEachLineOnce() throws Exception {
    emulator.reply(Reply.fail(Status.PERMISSION_DENIED));
    try (ChildJvm child = start(Framework.LOGBACK)) {
      child.ask("configure");
      for (int line = 0; line < 100; line++) {
        child.ask("doomed");
      }
      child.ask("exit");
      child.awaitExit(Entries.PATIENCE);

      List<String> reports = child.errors().lines().filter(line -> line.contains("Lost")).toList();
      assertThat(reports).hasSizeBetween(1, 3);
      // A few more come from loading the libraries on the main thread.
      assertThat(
              reports.stream()
                  .mapToInt(line -> Integer.parseInt(line.replaceAll(".*Lost (\\d+).*", "$1")))
                  .sum())
          .isBetween(100, 110);
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGBACK", "LOG4J2"})
  void wrongSetting_isNamed(Framework framework) throws Exception {
    try (ChildJvm child = start(framework, "-DflushLevel=loud")) {
      child.ask("configure");

      await()
          .untilAsserted(
              () ->
                  assertThat(child.errors())
                      .contains("flushLevel must be one of TRACE", "\"loud\""));
    }
  }

  @Test
  void redirectToStdout_winsOverTheApisSettings() throws Exception {
    try (ChildJvm child = start(Framework.LOG4J2, "-Dstdout=true")) {
      child.ask("configure");

      assertThat(List.of(child.ask("printed"), child.readLine()))
          .anyMatch(line -> line.startsWith("{") && line.contains("\"message\":\"printed\""));
      assertThat(emulator.calls()).isEmpty();
    }
  }

  private void assertMapping(Framework framework) {
    LogEntry line = Entries.only(emulator, "order 7 accepted");
    assertThat(line.getLogName()).isEqualTo("projects/central/logs/orders");
    assertThat(line.getResource().getType()).isEqualTo("generic_task");
    assertThat(line.getSeverity()).isEqualTo(LogSeverity.INFO);
    assertThat(line.getLabelsMap()).containsEntry("stamped", "yes");
    assertThat(line.getSourceLocation().getFunction())
        .startsWith(Framework.class.getName())
        .endsWith(".info");
    assertThat(Entries.text(line, "topic")).isEqualTo(Framework.TOPIC);
    assertThat(Entries.only(emulator, "with context").getTrace())
        .isEqualTo("projects/demo/traces/" + Entries.TRACE);
    assertThat(Entries.only(emulator, "finest").getSeverity()).isEqualTo(LogSeverity.DEBUG);
    assertThat(Entries.text(Entries.only(emulator, "the application's gRPC"), "topic"))
        .isEqualTo("io.grpc.netty.Own");
    LogEntry error = Entries.only(emulator, "null");
    assertThat(error.getSeverity()).isEqualTo(LogSeverity.ERROR);
    assertThat(Entries.text(error, "stack_trace"))
        .startsWith("java.lang.IllegalStateException\n\tat dev.sluice.bridges.");
    assertThat(emulator.entries())
        .extracting(Entries::message)
        .doesNotContain("vetoed")
        .contains("paid with [a card]", "signed by Token[]");
    if (framework != Framework.JUL) {
      LogEntry structured = Entries.only(emulator, "structured");
      assertThat(
              List.of(
                  Entries.text(structured, "orderId"),
                  Entries.text(structured, "user"),
                  structured.getLabelsOrThrow("tenant")))
          .containsExactly("7", "ann", "acme");
      assertThat(structured.getTrace()).endsWith(Entries.TRACE);
      assertThat(structured.getJsonPayload().containsFields("context")).isFalse();
    }
  }

  /** Without {@code LOG_DESTINATION}, as someone who comes from Google's appender would run it. */
  private ChildJvm start(Framework framework, String... options) {
    List<String> all = new ArrayList<>(List.of(options));
    all.add("-Dlog4j.provider=org.apache.logging.log4j.core.impl.Log4jProvider");
    environment.putAll(
        Map.of("LOGGING_EMULATOR_HOST", emulator.endpoint(), "GOOGLE_CLOUD_PROJECT", "demo"));
    return ChildJvm.start(all, Framework.class, environment, framework.name());
  }
}
