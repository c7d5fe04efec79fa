package dev.sluice.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import dev.sluice.LogVolume;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.internal.Statement;
import dev.sluice.internal.volume.Templates;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class VolumeCommandTest {
  @TempDir Path folder;

  /** Keeps of each row its entries, its severity and its statement. */
  private static List<String> rows(String table) {
    return table
        .lines()
        .filter(line -> line.strip().startsWith("$"))
        .map(line -> line.replaceFirst(".*% +(\\S+) +\\S+ \\w*B +", "$1 ").replaceAll(" +", " "))
        .toList();
  }

  private static double totalKib(String table) {
    return Double.parseDouble(table.replaceFirst("(?s).* (\\S+) KiB +total.*", "$1"));
  }

  private static LogVolume logSome(LogClient.Builder builder) {
    try (LogClient client = builder.flushOnExit(false).build()) {
      for (int order = 0; order < 30; order++) {
        client
            .logger("shop")
            .atInfo()
            .field("id", UUID.randomUUID())
            .log("order " + order + " paid");
      }
      for (int run = 0; run < 5; run++) {
        WorkLogging.of(client).run(Work.named("letters process"), () -> {});
      }
      client.logger("shop").atWarning().log("low \u001b[2J stock");
      client.flush().block(Duration.ofSeconds(60));
      return client.volume();
    }
  }

  @Test
  void project_andItsExport_giveTheClientsOwnTable() throws IOException {
    try (LoggingEmulator emulator = LoggingEmulator.start()) {
      LogVolume own = logSome(LogClient.builder("orders").environment(emulator.environment()));
      Path export = folder.resolve("export.json");
      Files.writeString(export, Run.of(emulator.environment(), "read", "", "--json").out());

      Run project = Run.of(emulator.environment(), "volume");

      assertThat(rows(project.out()))
          .isEqualTo(rows(own.toString()))
          .contains("30 INFO shop: order # paid");
      assertThat(totalKib(project.out())).isCloseTo(own.bytes() / 1024.0, withinPercentage(5));
      assertThat(project.out()).doesNotContain("\u001b", "cut short");
      assertThat(Run.of(Map.of(), "volume", "--file", export.toString())).isEqualTo(project);
      assertThat(Run.of(emulator.environment(), "volume", "paid", "--since=1h").out())
          .contains("the 3,600 s from")
          .doesNotContain("letters");
    }
  }

  @Test
  void servicesOwnLines_giveItsTable() {
    Format google = Format.google();
    for (Format format : List.of(google, Format.bunyan(), Format.pino())) {
      Path file = folder.resolve(UUID.randomUUID() + ".json");
      LogVolume own =
          logSome(
              LogClient.builder("orders")
                  .environment(Map.of())
                  .destination(Destination.file(file, format)));

      Run run = Run.of(Map.of(), "volume", "--file=" + file);

      assertThat(rows(run.out())).isEqualTo(rows(own.toString()));
      assertThat(run.out()).contains("A month is 30 days");
      assertThat(run.err()).isEmpty();
      if (format == google) {
        assertThat(totalKib(run.out())).isCloseTo(own.bytes() / 1024.0, withinPercentage(5));
      }
    }
  }

  @Test
  void priceAndRate_giveTheCost_andOddLinesAreCounted() throws IOException {
    String line = "{\"severity\":\"warn\",\"time\":\"2026-01-31T00:00:%s0Z\",\"message\":\"%s\"}";
    String big = "x".repeat(1 << 20);
    String nested = "{\"a\":".repeat(5000) + 1 + "}".repeat(5000);
    Path file = folder.resolve("mixed.log");
    Files.write(
        file, List.of(line.formatted(0, big), "Started", "{\"cut", nested, line.formatted(3, big)));

    Run run = Run.of(Map.of("LOG_PRICE_PER_GIB", "$2"), "volume", "--file=" + file);

    // 2 MiB in 30 s are 168.75 GiB a month.
    assertThat(run.out())
        .containsPattern("\\$337\\.\\d\\d .* 2 +2.0 MiB +WARNING")
        .contains("Started");
    assertThat(run.err()).contains("count as text: 3");
    assertThat(run.status()).isZero();
  }

  @Test
  void fileWithoutJson_orThatIsMissing_isAFailure() throws IOException {
    Path file = Files.writeString(folder.resolve("array.json"), "[\n  {\n  }\n]\n");

    assertThat(Run.of(Map.of(), "volume", "--file=" + file))
        .isEqualTo(new Run(1, "", "sluice: No line of " + file + " is a JSON object\n"));
    assertThat(Run.of(Map.of(), "volume", "--file=" + folder.resolve("none")).err())
        .contains("cannot be read", "NoSuchFile");
  }

  /** The emulator may not depend on the core, so its page has the rule a second time. */
  @Test
  void page_foldsMessagesAsTheCoreDoes() {
    List<String> parts =
        List.of(
            "order",
            "7",
            "deadbeef",
            "cafe",
            "x9",
            "-",
            "-",
            ".",
            ",",
            ":",
            "_",
            " ",
            " ",
            "#",
            "$",
            "é",
            "٣",
            "\n",
            "abcdefab-abcd-abcd-abcd-abcdefabcdef",
            "123e4567-e89b-12d3-a456-42661417400a");
    Random random = new Random(1);
    for (int round = 0; round < 5000; round++) {
      StringBuilder text = new StringBuilder();
      for (int left = random.nextInt(round % 10 == 0 ? 300 : 10); left > 0; left--) {
        text.append(parts.get(random.nextInt(parts.size())));
      }

      assertThat(new Statement("", "", text.toString()).folded().text())
          .as(text.toString())
          .isEqualTo(Templates.fold(text.toString()));
    }
  }
}
