package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sluice.page.Entries.message;
import static dev.sluice.page.Entries.request;
import static dev.sluice.page.Entries.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/**
 * Uses the page with 100,000 entries. It prints the times that the manual gives, and asserts none.
 */
class FullIndexTest extends InChromium {
  private static final int REQUESTS = 25_000;
  private static final int REQUESTS_IN_A_CALL = 250;

  /** Runs an action in the page, and times it until a condition holds and a frame is drawn. */
  private static final String STOPWATCH =
      """
      async () => {
        const $ = (selector) => document.querySelector(selector);
        const start = performance.now();
        %s;
        while (!(%s)) await new Promise(requestAnimationFrame);
        await new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
        return Math.round(performance.now() - start);
      }""";

  @Test
  @Timeout(300)
  void hundredThousandEntries_areAllSearchedAndFewAreDrawn() {
    for (int first = 0; first < REQUESTS; first += REQUESTS_IN_A_CALL) {
      emulator.write(
          IntStream.range(first, first + REQUESTS_IN_A_CALL)
              .boxed()
              .flatMap(FullIndexTest::checkout)
              .toList());
    }

    page.navigate(emulator.page());
    report(
        "First load",
        page.evaluate(
            "async () => { await (%s)(); return Math.round(performance.now()) }"
                .formatted(STOPWATCH.formatted("", "$('.row')"))));
    assertThat(page.locator("#count")).hasText("100,000 entries");
    assertThat(rows().count()).isBetween(100, 200);

    timeSearch("severity>=ERROR", "500 of 100,000");
    timeSearch("jsonPayload.order=\"order-0\"", "3 of 100,000");
    assertThat(rows().first()).containsText("/orders/0");
    timeSearch("jsonPayload.order=~\"-1234.$\"", "30 of 100,000");
    timeSearch("reserved", "25,000 of 100,000");
    timeSearch("", "100,000");

    time("Show a trace as a tree", "$('.row').focus(); " + key("v"), "$('#tree .row')");
    page.click("#back");
    assertThat(page.locator("#count")).hasText("100,000 entries");
    time("Show the costs", "$('#open-costs').click()", "$('#costs .row')");
    assertThat(rows()).hasCount(5);
    page.click("#back");
    assertThat(page.locator("#groups .row").first()).isVisible();
    assertThat(page.locator("#count")).hasText("100,000 entries");

    time("Open an entry", "$('.row').click()", "$('.leaf')");
    time(
        "Scroll to the next page",
        "$('main').scrollTop = 1e9",
        "document.querySelectorAll('.row').length > 200");

    page.click("#live");
    emulator.write(checkout(REQUESTS).toList());
    time("Show a new request", "", "$('.url').textContent === '/orders/%d'".formatted(REQUESTS));
    assertThat(page.locator("#count")).hasText("100,000 entries, 4 older forgotten");
    assertThat(rows().count()).isBetween(100, 200);
  }

  private void timeSearch(String query, String count) {
    page.fill("#query", query);
    time(
        "Query '" + query + "'",
        "$('#query').dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }))",
        "$('#count').textContent === '" + count + " entries'");
  }

  private static String key(String key) {
    return "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key: '%s', bubbles: true }))"
        .formatted(key);
  }

  private void time(String name, String action, String condition) {
    report(name, page.evaluate(STOPWATCH.formatted(action, condition)));
  }

  private static void report(String name, Object millis) {
    System.out.printf("%6s ms  %s%n", millis, name);
  }

  private static Stream<LogEntry.Builder> checkout(int order) {
    long start = order * 20L;
    return Stream.of(
            with(message(start + 5, "found"), "order", "order-" + order),
            with(message(start + 15, "reserved"), "order", "order-" + order),
            with(message(start + 40, "charged"), "order", "order-" + order),
            request(start, "/orders/" + order, order % 50 == 49 ? 500 : 200))
        .map(
            entry ->
                entry
                    .setTrace("projects/demo/traces/%032x".formatted(order))
                    .setSpanId("%016x".formatted(order + 1))
                    .putLabels("request_id", "%036d".formatted(order)));
  }
}
