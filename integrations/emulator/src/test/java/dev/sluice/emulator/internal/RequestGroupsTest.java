package dev.sluice.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestGroupsTest {
  @Test
  void everyEntry_getsTheParentThatTheRuleNames() {
    Random random = new Random(1);
    int nested = 0;
    for (int round = 0; round < 200; round++) {
      List<LogEntry> entries = IntStream.range(0, 60).mapToObj(id -> anyEntry(random, id)).toList();
      Map<LogEntry, LogEntry> heads = new HashMap<>();
      for (Group<LogEntry> group : RequestGroups.of(entries, entry -> entry)) {
        heads.put(group.head(), group.head());
        group.children().forEach(child -> heads.put(child, group.head()));
        nested += group.children().size();
      }
      for (LogEntry entry : entries) {
        assertThat(heads.get(entry)).isSameAs(headByTheRule(entry, entries));
      }
    }
    assertThat(nested).isGreaterThan(1000);
  }

  @Test
  void manyRequestsInOneTrace_eachGetTheirOwnEntry() {
    List<LogEntry> entries =
        IntStream.range(0, 100_000)
            .mapToObj(time -> time % 2 == 0 ? request(at(time, "requests"), 1) : at(time, "app"))
            .map(LogEntry.Builder::build)
            .toList();

    assertThat(RequestGroups.of(entries, entry -> entry))
        .hasSize(50_000)
        .allMatch(
            group -> group.children().equals(List.of(entries.get((int) start(group.head()) + 1))));
  }

  private static LogEntry headByTheRule(LogEntry entry, List<LogEntry> entries) {
    return entries.stream()
        .filter(request -> request.hasHttpRequest() && !entry.hasHttpRequest())
        .filter(
            request -> !entry.getTrace().isEmpty() && request.getTrace().equals(entry.getTrace()))
        .filter(request -> request.getResource().equals(entry.getResource()))
        .filter(request -> !request.getLogName().equals(entry.getLogName()))
        .filter(request -> start(request) <= start(entry))
        .max(
            Comparator.comparing((LogEntry request) -> end(request) >= start(entry))
                .thenComparing(RequestGroupsTest::start)
                .thenComparing(LogEntry::getInsertId))
        .orElse(entry);
  }

  private static long start(LogEntry entry) {
    return entry.getTimestamp().getSeconds();
  }

  private static long end(LogEntry request) {
    return start(request) + request.getHttpRequest().getLatency().getSeconds();
  }

  private static LogEntry anyEntry(Random random, int id) {
    LogEntry.Builder entry =
        at(random.nextInt(20), "log" + random.nextInt(3))
            .setInsertId("id" + id)
            .setTrace(List.of("", "a", "a", "b").get(random.nextInt(4)))
            .setResource(MonitoredResource.newBuilder().setType("type" + random.nextInt(2)));
    return (random.nextInt(3) == 0 ? request(entry, random.nextInt(10)) : entry).build();
  }

  private static LogEntry.Builder at(int second, String log) {
    return LogEntry.newBuilder()
        .setLogName(log)
        .setTrace("t")
        .setTimestamp(Timestamp.newBuilder().setSeconds(second));
  }

  private static LogEntry.Builder request(LogEntry.Builder entry, int seconds) {
    return entry.setHttpRequest(
        HttpRequest.newBuilder().setLatency(Duration.newBuilder().setSeconds(seconds)));
  }
}
