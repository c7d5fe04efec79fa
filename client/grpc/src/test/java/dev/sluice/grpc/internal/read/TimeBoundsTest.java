package dev.sluice.grpc.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeBoundsTest {
  private static final Instant END = Instant.parse("2026-01-02T00:00:00Z");
  private static final String LAST_DAY =
      "timestamp>=\"2026-01-01T00:00:00Z\"\nAND timestamp<\"2026-01-02T00:00:00Z\"";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timestamp>=\"2020-01-01\"",
        "a (TIMESTAMP < \"2020-01-01\")",
        "receiveTimestamp>\"2020-01-01\"",
        "\"timestamp\"=\"2020-01-01\"",
        "a=\"\\\\\" -- b\ntimestamp>\"2020-01-01\"",
        "a=\"--\" timestamp>\"2020-01-01\"",
        "logName=projects/a--b/logs/c timestamp>\"2020-01-01\""
      })
  void filterWithATimeBound_isLeftAlone(String filter) {
    assertThat(TimeBounds.within(filter, null, null)).isEqualTo(filter);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "timestamp",
        "timestamp:*",
        "jsonPayload.timestamp>5",
        "jsonPayload.\"timestamp\">5",
        "textPayload:\"a \\\" timestamp>5\"",
        "a -- timestamp>5",
        "\"unclosed \\"
      })
  void mereMentionOfTheWord_isNoTimeBound(String filter) {
    assertThat(TimeBounds.within(filter, null, END)).isEqualTo(filter + "\nAND " + LAST_DAY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " \n", "-- only a comment"})
  void filterWithoutATerm_getsNoDanglingAnd(String filter) {
    assertThat(TimeBounds.within(filter, null, END)).isEqualTo(filter + "\n" + LAST_DAY);
  }
}
