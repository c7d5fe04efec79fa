package dev.sluice.grpc.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.util.Timestamps;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class RecentEntriesTest {
  private static final Instant START = Instant.ofEpochSecond(1000);

  private final RecentEntries recent = new RecentEntries(START, 3);

  private static LogEntry receivedAt(long second) {
    return LogEntry.newBuilder()
        .setInsertId("id-" + second)
        .setReceiveTimestamp(Timestamps.fromSeconds(second))
        .build();
  }

  private static Instant justAfter(long second) {
    return Instant.ofEpochSecond(second, 1);
  }

  private boolean add(LogEntry entry) {
    return recent.add(Receipt.of(entry));
  }

  @Test
  void entry_isKnownByTimestampAndInsertId_whateverItsLogIsCalled() {
    LogEntry entry = receivedAt(1001);

    assertThat(add(entry)).isTrue();
    assertThat(add(entry.toBuilder().setLogName("projects/1/logs/a").build())).isFalse();
    assertThat(add(entry.toBuilder().setTimestamp(Timestamps.fromNanos(1)).build())).isTrue();
  }

  @Test
  void gap_startsEarlyEnoughForEntriesThatWereOvertaken() {
    add(receivedAt(1001));
    add(receivedAt(1031));
    recent.forgetBefore(Instant.ofEpochSecond(1001));
    assertThat(recent.since()).isEqualTo(START);

    recent.forgetBefore(Instant.ofEpochSecond(1002));

    assertThat(recent.since()).isEqualTo(justAfter(1001));
    assertThat(add(receivedAt(1031))).isFalse();
  }

  @Test
  void longSearch_forgetsNothingThatTheStreamWillRepeat() {
    add(receivedAt(1001));
    add(receivedAt(2000));

    assertThat(add(receivedAt(1001))).isFalse();
    assertThat(add(receivedAt(2000))).isFalse();
  }

  @Test
  void whenFull_itForgetsTheOldest_andNoLongerSearchesForIt() {
    for (long second : new long[] {1002, 1001, 1003, 1004}) {
      add(receivedAt(second));
    }

    assertThat(recent.since()).isEqualTo(justAfter(1001));
    assertThat(add(receivedAt(1002))).isFalse();
  }

  @Test
  void serviceClock_winsOverOneThatIsAhead() {
    add(receivedAt(850));

    assertThat(recent.since()).isEqualTo(Instant.ofEpochSecond(850));
  }
}
