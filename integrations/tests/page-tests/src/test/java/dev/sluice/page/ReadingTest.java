package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sluice.page.Entries.message;
import static dev.sluice.page.Entries.request;
import static dev.sluice.page.Entries.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.google.logging.type.LogSeverity;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.ListValue;
import com.google.protobuf.Value;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.ColorScheme;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReadingTest extends InChromium {
  @Test
  void failedRequest_isTwoClicksFromItsStackTrace() {
    openWithTwoCheckouts();

    page.getByText("1 failed request").click();
    assertThat(rows()).hasCount(3);
    assertThat(rows())
        .containsText(texts("500 POST /orders/8", "found item=\"piano\"", "card declined"));
    assertThat(page.locator(".latency")).hasText("48 ms");
    assertThat(page.locator(".children .time")).hasText(texts("+5 ms", "+40 ms"));
    assertThat(page.locator(".stack")).hasCount(0);

    row("checkout failed").click();
    assertThat(page.locator(".stack pre:visible"))
        .containsText(texts("card declined", "Payments.charge", "Caused by", "Reader.read"));
    assertThat(page.locator(".stack .library")).isHidden();
    page.getByText("2 library frames").click();
    assertThat(page.locator(".stack .library:visible")).containsText("Thread.run");
  }

  @Test
  void clickOnAValue_filtersByItAndTheUrlRemembers() {
    openWithTwoCheckouts();

    row("piano").click();
    page.locator(".value:text-is('piano')").click();
    assertThat(page.locator("#query")).hasValue("jsonPayload.item=\"piano\"");
    assertThat(page.locator("#count")).hasText("1 of 6 entries");

    page.reload();
    assertThat(rows()).hasCount(2);
    page.getByText("Show 1 more entry").click();
    assertThat(page.locator(".unmatched")).containsText(texts("/orders/8", "checkout failed"));

    page.goBack();
    assertThat(page.locator("#query")).isEmpty();
    row("piano").click();
    page.locator(".leaf:has(:text-is('found')) .exclude").click();
    assertThat(page.locator("#count")).hasText("4 of 6 entries");
  }

  @Test
  void valueOfAnEntryThatDoesNotMatch_replacesTheQuery() {
    openWithTwoCheckouts();
    search("httpRequest.status=500");
    assertThat(rows()).hasCount(3);

    row("piano").click();
    page.locator(".value:text-is('found')").click();
    assertThat(page.locator("#count")).hasText("2 of 6 entries");

    row("kettle").click();
    page.locator(".value:text-is('kettle')").click();
    assertThat(page.locator("#query"))
        .hasValue("jsonPayload.message=\"found\" jsonPayload.item=\"kettle\"");
  }

  @Test
  void badQuery_showsWhereItIsWrong_andWhatMayBeMeant() {
    openWithTwoCheckouts();

    search("found ) piano");
    assertThat(page.locator("#problem mark")).hasText(")");
    assertThat(page.locator("#query")).hasAttribute("aria-invalid", "true");

    search("severity>=WARN");
    assertThat(page.locator(".hint")).hasText("Did you mean WARNING?");
    search("found item=\"piano\"");
    assertThat(page.locator(".hint")).hasText("Did you mean jsonPayload.item?");
    checkNarrowAndPicture("hint");
    page.locator(".hint button").press("Enter");
    assertThat(page.locator("#query")).hasValue("found jsonPayload.item=\"piano\"");
    assertThat(page.locator("#problem")).isHidden();
    assertThat(rows()).hasCount(2);

    search("harp");
    assertThat(page.getByText("No entries match")).isVisible();
  }

  @Test
  void histogram_narrowsTheTimesByClickOrDrag() {
    openWithTwoCheckouts();

    page.locator(".bar[aria-label$='2 error, 1 info']").click();
    assertThat(rows()).hasCount(3);
    assertThat(rows().first()).containsText("/orders/8");
    assertThat(page).hasURL(Pattern.compile("from=.+&to=.+"));

    BoundingBox chart = page.locator("#bars").boundingBox();
    page.mouse().move(chart.x + chart.width / 2, chart.y + 5);
    page.mouse().down();
    page.mouse().move(chart.x + chart.width * 0.05, chart.y + 5);
    page.mouse().up();
    assertThat(page.locator("#count")).hasText("1 of 6 entries");

    page.click("#range");
    assertThat(rows()).hasCount(6);
  }

  @Test
  void keyboardAlone_foldsOpensAndFilters() {
    openWithTwoCheckouts();

    press("j", "ArrowLeft");
    assertThat(rows()).hasCount(4);
    press("ArrowRight", "ArrowDown", "Enter");
    assertThat(page.locator(".value").first()).hasText("piano");
    press("j", "Escape");
    assertThat(page.locator(".details")).hasCount(0);
    assertThat(row("piano")).isFocused();

    press("Enter");
    assertThat(page.locator(".value").first()).isVisible();
    press("j", "j", "Shift+Enter");
    assertThat(page.locator("#query")).hasValue("-jsonPayload.item=\"piano\"");
    assertThat(rows()).hasCount(5);
    assertThat(rows().first()).isFocused();

    press("Shift+Tab", "Enter");
    assertThat(rows()).hasCount(2);

    press("?");
    assertThat(page.locator("#help")).isVisible();
    press("Escape", "/");
    assertThat(page.locator("#query")).isFocused();
  }

  @Test
  void copyAsJson_givesTheEntry() {
    openWithTwoCheckouts();
    page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));

    row("/orders/8").click();
    page.getByText("Copy as JSON").click();
    assertThat(page.getByText("Copied")).isVisible();

    String copied = (String) page.evaluate("navigator.clipboard.readText()");
    assertThat(JsonParser.parseString(copied).getAsJsonObject().get("httpRequest"))
        .isEqualTo(
            JsonParser.parseString(
                "{requestMethod: POST, requestUrl: 'http://localhost/orders/8', status: 500, latency: '0.048s'}"));
  }

  @Test
  void theme_followsTheSystemUntilItIsSwitched() {
    openWithTwoCheckouts();
    Locator body = page.locator("body");
    assertThat(body).hasCSS("background-color", "rgb(255, 255, 255)");

    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
    assertThat(body).hasCSS("background-color", "rgb(20, 23, 28)");

    press("t");
    page.reload();
    assertThat(body).hasCSS("background-color", "rgb(255, 255, 255)");
  }

  @Test
  void narrowWindow_needsNoSidewaysScrolling() {
    page.setViewportSize(360, 700);
    emulator.write(with(message(0, "m".repeat(3000)), "k".repeat(300), "v".repeat(3000)));
    page.navigate(emulator.page());

    rows().click();
    assertThat(page.locator(".value").first()).isVisible();

    assertNoSidewaysScrolling();
  }

  @Test
  void values_readAsTheyWereLogged_andACutIsMarked() {
    LogEntry.Builder hebrew = with(with(message(0, "שלום עולם!"), "שם", "דנה"), "תז", "مرحبا");
    ListValue.Builder towns = ListValue.newBuilder();
    List.of("חיפה", "عكا").forEach(town -> towns.addValuesBuilder().setStringValue(town));
    hebrew.getJsonPayloadBuilder().putFields("in", Value.newBuilder().setListValue(towns).build());
    LogEntry.Builder paid = message(1, "paid");
    paid.getJsonPayloadBuilder()
        .putFields("n", Value.newBuilder().setNumberValue(12345678).build());
    LogEntry.Builder wide = message(2, "wide");
    IntStream.range(0, 12).forEach(key -> with(wide, "k" + key, "v"));
    emulator.write(hebrew, paid, wide, with(message(3, "long " + "words ".repeat(50)), "k", "v"));
    page.navigate(emulator.page());
    page.context().grantPermissions(List.of("clipboard-read", "clipboard-write"));

    assertThat(row("שלום").locator(".message")).hasCSS("direction", "rtl");
    assertThat(
            row("שלום")
                .locator(".summary [dir]")
                .evaluateAll(
                    "all => all.sort((a, b) => a.getBoundingClientRect().x - b.getBoundingClientRect().x).map(e => e.textContent)"))
        .isEqualTo(List.of("שלום עולם!", "in", "חיפה", "عكا", "שם", "דנה", "תז", "مرحبا"));
    assertThat(page.locator(".cut:visible")).hasText(texts("more", "+4 fields"));
    row("שלום").click();
    assertThat(page.locator(".value:text-is('مرحبا')")).hasCSS("direction", "rtl");
    checkNarrowAndPicture("values");
    row("שלום").click();

    row("n=12345678").click();
    page.getByText("Copy as JSON").click();
    assertThat(page.getByText("Copied")).isVisible();
    assertThat((String) page.evaluate("navigator.clipboard.readText()")).contains(": 12345678\n");
    page.locator(".value:text-is('12345678')").click();
    assertThat(page.locator("#query")).hasValue("jsonPayload.n=12345678");
    assertThat(page.locator("#count")).hasText("1 of 4 entries");
  }

  @Test
  void longRequest_showsItsError_andLosesWhatIsExcluded() {
    List<LogEntry.Builder> entries = new ArrayList<>(List.of(request(0, "/import", 200)));
    IntStream.range(0, 700).forEach(step -> entries.add(message(step, "step " + step)));
    entries.get(651).setSeverity(LogSeverity.ERROR);
    entries.subList(1, 701).forEach(entry -> with(entry, "user", "bo"));
    entries.forEach(entry -> entry.setTrace("a"));
    emulator.write(entries);
    page.navigate(emulator.page());

    assertThat(row("step 650")).isInViewport();
    assertThat(page.locator(".more"))
        .hasText(texts("Show 500 of 645 more entries", "Show 47 more entries"));
    checkNarrowAndPicture("abridged");
    page.getByText("Show 47 more").click();
    assertThat(rows()).hasCount(1 + 4 + 51);

    row("step 650").click();
    page.locator(".leaf:has(:text-is('bo')) .exclude").click();
    assertThat(rows()).hasCount(1);

    page.click("#clear-query");
    assertThat(rows()).hasCount(9);
    row("/import").click();
    page.locator(".leaf:has(:text-is('POST')) .exclude").click();
    assertThat(row("/import")).containsText("excluded, kept for context");
    assertThat(page.locator("#context-note")).isVisible();
    checkNarrowAndPicture("excluded");
  }
}
