package dev.sluice.internal.volume;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.sluice.LogClient;
import dev.sluice.LogVolume;
import dev.sluice.ReactiveLogger;
import dev.sluice.Recorder;
import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.entry.StoredSize;
import dev.sluice.internal.entry.TestEntries;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VolumeTest {
  @RegisterExtension final Recorder recorder = new Recorder();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "order 17 took -3.5ms at 10:02:33 | order # took # at #",
        "user abcdefab-cdef-abcd-efab-cdefabcdefab left | user # left",
        "GET /orders/A7x/items/deadbeef?n=2 | GET /orders/#/items/#?n=#",
        "dead-letter queue order-17, from 10.0.0.1. | dead-letter queue order-#, from #.",
        "注文17を{}に送る | 注文#を{}に送る"
      })
  void numbersAndIds_areFolded(String message, String template) {
    assertThat(Templates.fold(message)).isEqualTo(template);
    assertThat(Templates.hashOf(message))
        .isEqualTo(Templates.hashOf(template))
        .isNotEqualTo(Templates.hashOf(template + "!"));
  }

  @Test
  void statements_areTemplatesAndNames_redacted_dearestFirst() {
    LogClient client =
        recorder.client(
            builder ->
                builder
                    .redaction(Redaction.none().patterns(Sensitive.EMAIL))
                    .enhancer(
                        entry -> {
                          if (entry.topic().equals("masked")) {
                            entry.setMessage("hidden");
                          }
                          return true;
                        }));
    ReactiveLogger log = client.logger("shop");
    for (String name : List.of("ann", "bo", "cy", "di", "ed", "flo")) {
      log.atInfo().field("note", "x".repeat(900)).log("hello {}", name);
    }
    for (int i = 0; i < 4; i++) {
      log.atWarning().log("retry " + i + "\n");
    }
    log.atInfo().log("mail to ann.lee7@example.com for {}", "bo");
    client.logger("masked").atInfo().log("secret {}", 1);
    WorkLogging.of(client).run(Work.named("orders process").id("m-1"), () -> {});
    client.flush().block();

    LogVolume volume = client.volume();

    assertThat(volume.statements())
        .extracting(each -> each.entries() + " " + each.logger() + ": " + each.template())
        .startsWith("6 shop: hello {}", "4 shop: retry #\n")
        .contains("1 shop: mail to REDACTED for {}", "1 masked: hidden", "1 work: orders process")
        .hasSize(5);
    assertThat(volume.toString().lines()).hasSize(7).anyMatch(line -> line.endsWith("retry #\\n"));
  }

  @Test
  void floodOfRareStatements_pushesOutNoHeavyOne_andLosesNoBytes() {
    VolumeTable table = new VolumeTable(0.5);
    Random random = new Random(3);

    for (int i = 0; i < 200_000; i++) {
      String name =
          random.ints(9, 'g', 'z').mapToObj(Character::toString).reduce("", String::concat);
      table.add("shop", Severity.INFO, "hello " + name, 300);
      if (i >= 50_000 && i % 300 == 0) {
        table.add("shop", Severity.INFO, "steady", 300);
      }
    }

    LogVolume volume = table.snapshot(60);
    assertThat(volume.statements()).hasSizeLessThanOrEqualTo(VolumeTable.MOST_ROWS);
    assertThat(volume.statements().get(0).template()).isEqualTo("steady");
    assertThat(volume.statements().get(0).entries()).isEqualTo(500);
    assertThat(volume.bytes()).isEqualTo(200_500 * 300L);
  }

  @Test
  void cost_followsThePresentRate_andOnlyALastingStormIsWarnedOf_once() {
    VolumeMeter meter = new VolumeMeter(2, true);
    List<String> warnings = new ArrayList<>();
    Entry storm = entry("x".repeat(100_000));
    long bytesASecond = 3 * StoredSize.USUAL.of(storm);
    meter.add(Collections.nCopies(50_000, entry("y".repeat(100_000))));

    for (int second = 1; second <= 3600; second++) {
      meter.add(Collections.nCopies(3, storm));
      meter.advance(SECONDS.toNanos(second), StoredSize.USUAL, warnings::add);
      assertThat(warnings).hasSize(second < 60 ? 0 : 1);
    }

    double expected = 2.0 * bytesASecond * 30 * 24 * 3600 / (1 << 30);
    LogVolume.Statement dearest = meter.snapshot(SECONDS.toNanos(3600)).statements().get(0);
    assertThat(dearest.template()).startsWith("xxx");
    assertThat(dearest.monthlyCost()).isCloseTo(expected, withinPercentage(0.1));
    assertThat(warnings.get(0)).contains("$1,45", "limitRepeats", "LOG_REPEATS");
  }

  private static Entry entry(String message) {
    return TestEntries.of(0, Severity.ERROR, Instant.EPOCH, "db", message);
  }
}
