package dev.sluice.grpc.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.util.Timestamps;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RecentEntriesTest {
  private static final Instant START = Instant.ofEpochSecond(1000);

  private final RecentEntries recent = new RecentEntries(START, Duration.ofSeconds(30), 3);

  private static LogEntry receivedAt(long second) {
    return LogEntry.newBuilder()
        .setInsertId("id-" + second)
        .setReceiveTimestamp(Timestamps.fromSeconds(second))
        .build();
  }

  private static Instant justAfter(long second) {
    return Instant.ofEpochSecond(second, 1);
  }

  @Test
  void entry_isKnownByTimestampAndInsertId_whateverItsLogIsCalled() {
    LogEntry entry = receivedAt(1001);

    assertThat(recent.addStreamed(entry)).isTrue();
    assertThat(recent.addListed(entry.toBuilder().setLogName("projects/1/logs/a").build()))
        .isFalse();
    assertThat(recent.addListed(entry.toBuilder().setTimestamp(Timestamps.fromNanos(1)).build()))
        .isTrue();
  }

  @Test
  void gap_startsEarlyEnoughForEntriesThatWereOvertaken() {
    recent.addStreamed(receivedAt(1001));
    recent.addStreamed(receivedAt(1031));
    assertThat(recent.since()).isEqualTo(START);

    recent.addStreamed(receivedAt(1032));

    assertThat(recent.since()).isEqualTo(justAfter(1001));
    assertThat(recent.addListed(receivedAt(1031))).isFalse();
  }

  @Test
  void longSearch_forgetsNothingThatTheStreamWillRepeat() {
    recent.addListed(receivedAt(1001));
    recent.addListed(receivedAt(2000));

    assertThat(recent.addStreamed(receivedAt(1001))).isFalse();
    assertThat(recent.addStreamed(receivedAt(2000))).isFalse();
  }

  @Test
  void whenFull_itForgetsTheOldest_andNoLongerSearchesForIt() {
    for (long second : new long[] {1002, 1001, 1003, 1004}) {
      recent.addStreamed(receivedAt(second));
    }

    assertThat(recent.since()).isEqualTo(justAfter(1001));
    assertThat(recent.addListed(receivedAt(1002))).isFalse();
  }

  @Test
  void searchThatOverflowsIt_isNotRepeatedByTheStream() {
    for (long second = 1001; second <= 1005; second++) {
      recent.addListed(receivedAt(second));
    }

    assertThat(recent.addStreamed(receivedAt(1001))).isFalse();
    assertThat(recent.addStreamed(receivedAt(1006))).isTrue();
  }

  @Test
  void serviceClock_winsOverOneThatIsAhead() {
    recent.addStreamed(receivedAt(850));

    assertThat(recent.since()).isEqualTo(Instant.ofEpochSecond(850));
  }
}
