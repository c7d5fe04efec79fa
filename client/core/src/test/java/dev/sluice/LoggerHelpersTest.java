package dev.sluice;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.PrintStream;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LoggerHelpersTest {
  @RegisterExtension final Recorder recorder = new Recorder();

  @Test
  void enhancers_changeOrVeto_andOneThatThrowsOnlyLeavesAMark() {
    ReactiveLogger log =
        recorder.logger(
            b ->
                b.enhancer(entry -> !entry.message().equals("noise"))
                    .enhancer(
                        entry -> {
                          throw new IllegalStateException();
                        })
                    .enhancer(
                        entry -> {
                          entry.setSeverity(Severity.NOTICE);
                          entry.setMessage(entry.message() + "!");
                          entry.putField("zone", "b");
                          entry.removeField("internal");
                          return true;
                        }));

    log.atInfo().log("noise");
    log.atInfo().field("internal", 1).log("signal");

    assertThat(recorder.only())
        .hasToString(
            "NOTICE checkout: signal! {zone=b} {sluice_ignored_enhancer=java.lang.IllegalStateException}");
  }

  @Test
  void serviceFields_areOnEveryEntry() {
    recorder
        .logger(
            b ->
                b.environment(Map.of("HOSTNAME", "web-1"))
                    .service("shop", "1.2")
                    .serviceFields("prod"))
        .atInfo()
        .log("up");

    assertThat(recorder.only().fields())
        .isEqualTo(
            Map.of(
                "service",
                "shop",
                "version",
                "1.2",
                "environment",
                "prod",
                "host",
                "web-1",
                "pid",
                ProcessHandle.current().pid()));
  }

  @Test
  void time_passesOnTheResultOrTheException() {
    ReactiveLogger log = recorder.logger();

    assertThat(log.time("sum", () -> 1 + 2)).isEqualTo(3);
    assertThatThrownBy(() -> log.time("parse", () -> Integer.parseInt("x")))
        .isInstanceOf(NumberFormatException.class);

    assertThat(recorder.entries())
        .extracting(entry -> entry.fields().get("outcome"))
        .containsExactly("completed", "error");
  }

  @Test
  void logMemory_tellsTheHeap() {
    recorder.logger().logMemory(Severity.INFO);

    assertThat((Long) recorder.only().fields().get("heapUsedBytes"))
        .isBetween(1L, Runtime.getRuntime().maxMemory());
  }

  @Test
  void printStream_logsWholeLines_evenIfACharacterComesInPieces() {
    try (PrintStream out = recorder.logger().asPrintStream(Severity.WARNING)) {
      for (byte next : "größe {}\r\n\nlast".getBytes(UTF_8)) {
        out.write(next);
        out.flush();
      }
    }
    assertThat(recorder.messages()).containsExactly("größe {}", "last");
  }

  @Test
  void writer_logsAnEndlessLineInPieces() throws IOException {
    recorder.logger().asWriter(Severity.INFO).write("x".repeat(150_000));

    assertThat(recorder.messages()).extracting(String::length).containsExactly(65_536, 65_536);
  }
}
