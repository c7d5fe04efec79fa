package dev.sluice.emulator.internal;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.MonitoredResource;
import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import dev.sluice.emulator.internal.RequestGroups.Group;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestGroupsTest {
  @Test
  void overlappingCalls_neverGetEachOthersEntries_evenWhileSomeAreRunning() {
    Random random = new Random(1);
    for (int round = 0; round < 100; round++) {
      List<LogEntry> entries = new ArrayList<>();
      Map<LogEntry, LogEntry> expected = new HashMap<>();
      for (int call = 0; call < 12; call++) {
        String span = "aaaaaaaa%08x".formatted(call);
        String service = "service" + random.nextInt(3);
        int start = random.nextInt(10);
        LogEntry unit = request(service, start, random.nextInt(10)).setSpanId(span).build();
        LogEntry inside = at(start + random.nextInt(12), service).setSpanId(span).build();
        boolean hasEnded = random.nextInt(4) > 0;
        entries.addAll(hasEnded ? List.of(unit, inside) : List.of(inside));
        expected.put(inside, hasEnded ? unit : inside);
      }

      assertThat(headsOf(entries)).containsAllEntriesOf(expected);
    }
  }

  @Test
  void withoutAKnownSpan_theServiceDecidesAndThenTheTime() {
    LogEntry.Builder gateway = request("gateway", 0, 20);
    LogEntry.Builder first = request("stock", 2, 4);
    LogEntry.Builder second = request("stock", 5, 4);
    List<LogEntry.Builder> units = List.of(gateway, first, second);

    assertThat(parentOf(at(3, "gateway"), units)).isEqualTo(gateway.build());
    assertThat(parentOf(at(3, "stock"), units)).isEqualTo(first.build());
    assertThat(parentOf(at(8, "stock"), units)).isEqualTo(second.build());
    assertThat(parentOf(at(21, "gateway"), units)).isEqualTo(gateway.build());
    assertThat(parentOf(at(5, "stock"), units)).as("both are open").isNull();
    assertThat(parentOf(at(12, "stock"), units)).as("both have ended").isNull();
    assertThat(parentOf(at(1, "stock"), units)).as("neither has begun").isNull();
    assertThat(parentOf(at(3, "mailer"), units)).as("another service").isNull();
  }

  @Test
  void requestsThatRepeatOneHeader_areToldApartByTheirIds() {
    LogEntry.Builder first = request("shop", 0, 5).setSpanId("1").putLabels("request_id", "a");
    LogEntry.Builder second = request("shop", 1, 5).setSpanId("1").putLabels("request_id", "b");
    LogEntry.Builder inside = at(3, "shop").setSpanId("1").putLabels("request_id", "a");

    assertThat(parentOf(inside, List.of(first, second))).isEqualTo(first.build());
  }

  @Test
  void tracersInnerSpan_isNestedOnlyWhileItsUnitIsOpen() {
    List<LogEntry.Builder> unit = List.of(request("shop", 0, 5).setSpanId("0123456789abcdef"));

    assertThat(parentOf(at(3, "shop").setSpanId("fedcba9876543210"), unit)).isNotNull();
    assertThat(parentOf(at(7, "shop").setSpanId("fedcba9876543210"), unit)).isNull();
    assertThat(parentOf(at(7, "audit").setSpanId("0123456789abcdef"), unit)).isNotNull();
  }

  @Test
  void onCloudRun_theResourceNamesTheService() {
    MonitoredResource shop = MonitoredResource.newBuilder().putLabels("service_name", "a").build();
    List<LogEntry.Builder> unit =
        List.of(request("", 0, 5).setLogName("run.googleapis.com%2Frequests").setResource(shop));

    assertThat(parentOf(at(1, "stdout").setResource(shop), unit)).isNotNull();
    assertThat(parentOf(at(1, "stdout"), unit)).isNull();
    assertThat(Service.of(unit.get(0).build()).filter())
        .isEqualTo("resource.labels.service_name=\"a\"");
  }

  @Test
  void inProgressEntry_givesWayToTheFinalOne() {
    LogEntry.Builder interim = request("shop", 0, 30);
    interim
        .getJsonPayloadBuilder()
        .putFields("inProgress", Value.newBuilder().setBoolValue(true).build());
    LogEntry end = request("shop", 0, 50).build();
    LogEntry inside = at(40, "shop").build();

    assertThat(RequestGroups.of(List.of(interim.build(), inside, end), entry -> entry))
        .containsExactly(new Group<>(end, List.of(inside), interim.build()));
  }

  @Test
  void manyRequestsInOneTrace_eachGetTheirOwnEntry() {
    List<LogEntry> entries =
        IntStream.range(0, 100_000)
            .mapToObj(time -> time % 2 == 0 ? request("app", time, 1) : at(time, "app"))
            .map(LogEntry.Builder::build)
            .toList();

    assertThat(RequestGroups.of(entries, entry -> entry))
        .hasSize(50_000)
        .allMatch(
            group ->
                group
                    .children()
                    .equals(
                        List.of(entries.get((int) group.head().getTimestamp().getSeconds() + 1))));
  }

  private static LogEntry parentOf(LogEntry.Builder entry, List<LogEntry.Builder> units) {
    List<LogEntry> entries =
        Stream.concat(units.stream(), Stream.of(entry)).map(LogEntry.Builder::build).toList();
    LogEntry head = headsOf(entries).get(entry.build());
    return head.hasHttpRequest() ? head : null;
  }

  private static Map<LogEntry, LogEntry> headsOf(List<LogEntry> entries) {
    Map<LogEntry, LogEntry> heads = new HashMap<>();
    for (Group<LogEntry> group : RequestGroups.of(entries, entry -> entry)) {
      group.members().forEach(member -> heads.put(member, group.head()));
    }
    return heads;
  }

  private static LogEntry.Builder at(int second, String log) {
    return LogEntry.newBuilder()
        .setLogName(log)
        .setTrace("t")
        .setTimestamp(Timestamp.newBuilder().setSeconds(second));
  }

  private static LogEntry.Builder request(String service, int start, int seconds) {
    return at(start, service + "_requests")
        .setHttpRequest(
            HttpRequest.newBuilder().setLatency(Duration.newBuilder().setSeconds(seconds)));
  }
}
