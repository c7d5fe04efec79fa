package dev.sluice.emulator.internal.page;

import static dev.sluice.emulator.internal.page.Entries.request;
import static dev.sluice.emulator.internal.page.Entries.text;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import dev.sluice.emulator.internal.Unit;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ApiTest {
  private static final int MOST_ENTRIES = 1000;
  private static final int MOST_BYTES = 500_000;

  private final EntryIndex index = new EntryIndex(MOST_ENTRIES, MOST_BYTES);
  private final Api api = new Api(index, Map.of());

  @Test
  void requestThatArrivesLast_takesItsEntriesWithTheirOffsets() {
    add(text(1040, "charged").setTrace("a"), text(1012, "found").setTrace("a"));
    assertThat(entries("").groups()).hasSize(2);

    add(request(1000, "a", 200));

    RowGroup group = entries("").groups().get(0);
    assertThat(group.head().unit())
        .isEqualTo(new Row.Summary("", "/a", "200", Unit.Result.SUCCEEDED, 48.5));
    assertThat(group.children())
        .extracting(Row::message, Row::offsetMillis)
        .containsExactly(tuple("found", 12.0), tuple("charged", 40.0));
  }

  @Test
  void matchingEntry_comesUnderItsRequestWithoutItsSiblings() {
    addTwoRequests();

    Listing listing = entries("q=declined");

    assertThat(listing.totals().matches()).isEqualTo(1);
    assertThat(listing.groups()).hasSize(1);
    assertThat(listing.groups().get(0).head().matches()).isFalse();
    assertThat(listing.groups().get(0).children())
        .extracting(Row::message)
        .containsExactly("declined");
    assertThat(listing.groups().get(0).childCount()).isEqualTo(2);
  }

  @Test
  void requestThatAloneMatches_comesWithAllItsEntries() {
    addTwoRequests();

    Listing listing = entries("q=httpRequest.status=500");

    assertThat(listing.totals().failures()).isEqualTo(1);
    assertThat(listing.groups())
        .flatExtracting(RowGroup::children)
        .extracting(Row::message, Row::matches)
        .containsExactly(tuple("found", false), tuple("declined", false));
  }

  @Test
  void pages_holdEveryEntryOnceWhileMoreArrive() {
    IntStream.range(0, 400).forEach(time -> add(text(time, "old")));
    List<Long> times = new ArrayList<>();
    Listing page;
    do {
      page = entries("upTo=400&skip=" + times.size());
      page.groups().forEach(group -> times.add(group.head().time()));
      add(text(200, "late"));
    } while (page.more());

    assertThat(times)
        .hasSize(400)
        .doesNotHaveDuplicates()
        .isSortedAccordingTo((a, b) -> Long.compare(b, a));
    assertThat(ask("status", "upTo=400&q=late"))
        .extracting("newest", "newMatches")
        .containsExactly(403L, 3L);
    assertThat(ask("status", "upTo=400&q=old")).extracting("newMatches").isEqualTo(0L);
  }

  @Test
  void requestWithManyEntries_givesThemInPages() {
    add(request(0, "a", 200));
    IntStream.range(0, 600).forEach(time -> add(text(time, "step " + time).setTrace("a")));

    assertThat(entries("").groups().get(0).children())
        .extracting(Row::position)
        .containsExactly(0, 1, 2, 3, 598, 599);
    assertThat(((RowGroup) ask("children", "id=1&skip=500")).children())
        .hasSize(100)
        .first()
        .extracting(Row::message)
        .isEqualTo("step 500");
  }

  @Test
  void beyondTheCount_theOldestAreForgottenWithTheirVerdicts() {
    add(text(0, "needle"));
    assertThat(entries("q=needle").totals().matches()).isEqualTo(1);

    IntStream.rangeClosed(1, MOST_ENTRIES).forEach(time -> add(text(time, "hay")));

    assertThat(entries("q=needle").totals())
        .extracting(Totals::matches, Totals::forgotten)
        .containsExactly(0, 1L);
    assertThat(entries("upTo=1").groups()).isEmpty();
    assertThatThrownBy(() -> ask("entry", "id=1")).hasMessageContaining("no longer has");
  }

  @Test
  void largeEntries_areBoundedInTheIndexAndCutInTheList() {
    IntStream.range(0, 5).forEach(time -> add(text(time, "x" + "😀".repeat(50_000))));

    assertThat(entries("").groups())
        .extracting(group -> group.head().message())
        .hasSize(2)
        .containsOnly("x" + "😀".repeat(199) + "…");
  }

  @Test
  void histogram_countsMatchesByBandOnTheAxisOfAllEntries() {
    add(text(600_000, "other"), text(720_000, "other"), text(610_000, "hit"));
    add(
        text(611_999, "hit").setSeverity(LogSeverity.ALERT),
        text(612_000, "hit").setSeverityValue(7));

    Histogram histogram = entries("q=hit").totals().histogram();

    assertThat(histogram)
        .extracting(Histogram::start, Histogram::step)
        .containsExactly(600_000L, 2000L);
    assertThat(histogram.bars()).hasSize(61).filteredOn(bar -> !bar.isEmpty()).hasSize(2);
    assertThat(histogram.bars().subList(5, 7))
        .containsExactly(Map.of(Band.INFO, 1, Band.ERROR, 1), Map.of(Band.DEBUG, 1));
  }

  @Test
  void timeRange_includesItsStartAndNotItsEnd() {
    add(text(999, "before"), text(1000, "first"), text(1999, "last"), text(2000, "after"));

    assertThat(entries("from=1970-01-01T00:00:01Z&to=1970-01-01T00:00:02Z").groups())
        .extracting(group -> group.head().message())
        .containsExactly("last", "first");
    assertThat(
            entries("from=0000-01-01T00:00:00Z&to=9999-01-01T00:00:00Z")
                .totals()
                .histogram()
                .bars())
        .hasSizeBetween(80, 92);
  }

  @Test
  void stackTraceInAText_isFoldedToItsFirstLine() {
    String stack = "java.io.IOException: full\n\tat shop.Disk.write(Disk.java:3)\n";
    add(text(0, stack));

    assertThat(entries("").groups().get(0).head().message()).isEqualTo("java.io.IOException: full");
    assertThat(((Details) ask("entry", "id=1")).stackTrace()).isEqualTo(stack);
  }

  @Test
  void failedWork_nestsItsEntriesAndCountsAsFailed() {
    LogEntry.Builder work = text(0, "").setLogName("projects/p/logs/app_requests").setTrace("a");
    Map.of("topic", "work", "work", "mail", "outcome", "error", "error", "full")
        .forEach(
            (key, text) ->
                work.getJsonPayloadBuilder()
                    .putFields(key, Value.newBuilder().setStringValue(text).build()));
    work.getJsonPayloadBuilder()
        .putFields("durationMs", Value.newBuilder().setNumberValue(Double.NaN).build());
    add(work, text(0, "sending").setTrace("a"));

    Listing listing = entries("");

    assertThat(listing.totals().failures()).isEqualTo(1);
    assertThat(listing.groups()).singleElement().extracting(RowGroup::childCount).isEqualTo(1);
    assertThat(listing.groups().get(0).head())
        .extracting(Row::unit, Row::exception, Row::fields)
        .containsExactly(
            new Row.Summary("work", "mail", "error", Unit.Result.FAILED, 0.0), "full", List.of());
  }

  @Test
  void hint_namesTheFieldThatEntriesHave() {
    add(text(0, "paid").putLabels("tenant", "acme"));

    assertThatThrownBy(() -> entries("q=paid+tenant=acme"))
        .extracting(refusal -> ((Refusal) refusal).body().hint())
        .isEqualTo(new Hint("labels.tenant", "paid labels.tenant=acme"));
  }

  @Test
  void costs_foldNumbers_keepTheRateOfAllEntries_andLeadToTheirEntries() {
    add(text(0, "idle"), text(100_000, "idle"));
    IntStream.range(0, 10).forEach(order -> add(text(50_000, "order " + order + " paid")));
    long bytes = index.after(2).stream().mapToLong(one -> one.entry().getSerializedSize()).sum();

    Costs.Line dearest = ((Costs) ask("costs", "")).statements().get(0);

    assertThat(dearest.key()).isEqualTo("INFO app: order # paid");
    assertThat(dearest.sum().bytes()).isEqualTo(bytes);
    assertThat(dearest.sum().monthlyCost())
        .isCloseTo(bytes / 100.0 * 30 * 86_400 / (1 << 30) * 0.5, withinPercentage(0.01))
        .isEqualTo(((Costs) ask("costs", "q=paid")).all().monthlyCost());
    assertThat(entries("statement=INFO+app:+order+%23+paid").totals().matches()).isEqualTo(10);
  }

  private void addTwoRequests() {
    add(request(1000, "a", 200), text(1001, "found").setTrace("a"));
    add(
        request(2000, "b", 500),
        text(2001, "found").setTrace("b"),
        text(2002, "declined").setTrace("b"));
  }

  private void add(LogEntry.Builder... entries) {
    for (LogEntry.Builder entry : entries) {
      index.add(entry.build());
    }
  }

  private Listing entries(String parameters) {
    return (Listing) ask("entries", parameters);
  }

  private Record ask(String question, String parameters) {
    return api.answer(question, new Parameters(URI.create("/?" + parameters)));
  }
}
