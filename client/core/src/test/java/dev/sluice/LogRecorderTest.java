package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class LogRecorderTest {
  private final LogRecorder recorder = new LogRecorder();
  private final LogClient client =
      Recorder.builder(Map.of()).destination(recorder).flushInterval(Duration.ofHours(1)).build();

  @AfterEach
  void close() {
    client.close();
  }

  @Test
  void entries_includeWhatIsQueued_andAreBounded() {
    IntStream.range(0, 10_001).forEach(n -> client.logger("t").atInfo().log("{}", n));

    assertThat(recorder.entries().size()).isEqualTo(10_000);
    client.close();
    assertThat(recorder.entries().get(0).message()).isEqualTo("1");
  }

  @Test
  void awaitEntry_saysWhatThereWas() {
    client.logger("t").atInfo().log("forgotten");
    recorder.clear();
    client.logger("t").atInfo().log("other");

    assertThatThrownBy(() -> recorder.awaitEntry(entry -> false, Duration.ZERO))
        .isInstanceOf(AssertionError.class)
        .hasMessageEndingWith("[other]");
  }
}
