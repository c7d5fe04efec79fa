package dev.sluice.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.grpc.CloudLogging;
import dev.sluice.internal.config.Endpoint;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class ReadCheckTest {
  @AutoClose private final LoggingEmulator emulator = LoggingEmulator.start();
  private final List<String> lines = new ArrayList<>();
  private final Refusals refusals =
      new Refusals(Endpoint.parse("endpoint", emulator.endpoint()), "projects/demo", Account.NONE);

  private void write(TestEntry entry) {
    WriteCheck.run(entry, CloudLogging.builder(), emulator.environment(), refusals);
  }

  private boolean read(TestEntry entry) {
    return new ReadCheck(entry, refusals, new Report(lines::add))
        .run(CloudLogging.builder().build(), emulator.environment(), Duration.ofSeconds(30));
  }

  @Test
  void entryThatShowsLate_isFound() {
    TestEntry entry = new TestEntry("log", "id", Instant.now());
    CompletableFuture<Boolean> found = CompletableFuture.supplyAsync(() -> read(entry));
    await().atMost(Duration.ofSeconds(30)).until(() -> !emulator.reads().isEmpty());

    write(entry);

    assertThat(found.join()).isTrue();
    assertThat(emulator.reads()).hasSizeGreaterThan(1);
  }

  @Test
  void clockThatIsAhead_getsAWarning() {
    TestEntry entry = new TestEntry("log", "id", Instant.now().plusSeconds(600));
    write(entry);

    assertThat(read(entry)).isTrue();
    assertThat(lines).anyMatch(line -> line.matches("WARN.* clock is \\d+ s ahead of .*"));
  }
}
