package dev.sluice.emulator.internal.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Duration;
import dev.sluice.emulator.internal.page.TraceTree.Branch;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TraceTreeTest {
  private final EntryIndex index = new EntryIndex(1000, Long.MAX_VALUE);

  @Test
  void spanIds_giveTheTree_theFailure_andWhereTheTimeWent() {
    unit("gateway", "ab", 10, 100, 500);
    unit("stock", "bc", 9, 31, 200); // Its clock is behind.
    unit("orders", "bd", 20, 80, 500);
    unit("bank", "de", 30, 65, 503);
    unit("mailer", "df", 200, 5, 200);

    TraceTree tree = tree();

    assertThat(outline(tree.roots())).isEqualTo("gateway(stock orders(bank mailer))");
    assertThat(tree.failure().unit().service().name()).isEqualTo("bank");
    assertThat(tree.failure().others()).isZero();
    assertThat(tree.slowest().unit().service().name()).isEqualTo("bank");
    assertThat(tree.slowest().ownMillis()).isEqualTo(65);
    assertThat(tree.roots().get(0).own()).containsExactly(List.of(91.0, 101.0));
    assertThat(tree.millis()).isEqualTo(196);
  }

  @Test
  void tracersSpans_areLinkedByTime_butNeverByAGuess() {
    unit("gateway", "ab", 0, 100, 200);
    unit("orders", "cd", 10, 50, 200);
    unit("stock", "ef", 20, 10, 200); // Either of the two may have called it.
    unit("mailer", "01", 200, 10, 200);

    TraceTree tree = tree();

    assertThat(outline(tree.roots())).isEqualTo("gateway(orders:BY_TIME stock:UNCERTAIN) mailer");
    assertThat(tree.slowest()).isNull();
    assertThat(tree.failure()).isNull();
  }

  @Test
  void callsOfAMissingCaller_staySideBySide() {
    unit("orders", "bc", 0, 100, 200);
    unit("stock", "bd", 10, 10, 200);

    assertThat(outline(tree().roots())).isEqualTo("orders stock");
  }

  @Test
  void ofCallersWithOneId_theOpenOneIsMeant() {
    unit("first", "ab", 0, 10, 200);
    unit("second", "ab", 20, 10, 200);
    unit("stock", "bc", 22, 5, 200);

    assertThat(outline(tree().roots())).isEqualTo("first second(stock:BY_TIME)");
  }

  @Test
  void idsThatNameEachOther_loseNoUnit() {
    unit("one", "ab", 0, 10, 200);
    unit("two", "ba", 1, 5, 200);
    unit("self", "cc", 50, 5, 200);

    assertThat(outline(tree().roots())).isEqualTo("two(one) self");
  }

  @Test
  void hugeTrace_keepsItsFailure_andCountsTheRest() {
    for (int call = 0; call < 300; call++) {
      unit("stock", "ab", call * 10, 5, call == 299 ? 500 : 200);
    }
    index.add(Entries.text(7, "whose?").setTrace("t").build());

    TraceTree tree = tree();

    assertThat(tree.roots()).hasSize(200);
    assertThat(tree.leftOut()).isEqualTo(100);
    assertThat(tree.failure().unit().id()).isEqualTo(300);
    assertThat(tree.loose()).extracting(Row::message).containsExactly("whose?");
  }

  /** Each of the two characters of {@code halves} stands for half of the span id. */
  private void unit(String service, String halves, int start, int millis, int status) {
    LogEntry.Builder entry =
        Entries.request(start, "t", status)
            .setLogName("projects/p/logs/" + service + "_requests")
            .setSpanId(halves.substring(0, 1).repeat(8) + halves.substring(1).repeat(8));
    entry.getHttpRequestBuilder().setLatency(Duration.newBuilder().setNanos(millis * 1_000_000));
    index.add(entry.build());
  }

  private TraceTree tree() {
    return (TraceTree)
        new Api(index, Map.of()).answer("trace", new Parameters(URI.create("/?trace=t")));
  }

  private static String outline(List<Branch> branches) {
    return branches.stream()
        .map(
            branch ->
                branch.rows().head().service().name()
                    + (branch.link() == Call.Link.EXACT ? "" : ":" + branch.link())
                    + (branch.callees().isEmpty() ? "" : "(" + outline(branch.callees()) + ")"))
        .collect(Collectors.joining(" "));
  }
}
