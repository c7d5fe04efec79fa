package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sluice.page.Entries.message;
import static dev.sluice.page.Entries.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonParser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.ColorScheme;
import java.util.List;
import java.util.regex.Pattern;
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
    page.getByText("Show 1 more entry of this request").click();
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
  void badQuery_showsWhereItIsWrong() {
    openWithTwoCheckouts();

    search("found ) piano");
    assertThat(page.locator("#problem mark")).hasText(")");
    assertThat(page.locator("#query")).hasAttribute("aria-invalid", "true");

    search("found piano");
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

    assertThat(
            page.evaluate(
                "[...document.querySelectorAll('html, main')].map(e => e.scrollWidth - e.clientWidth)"))
        .isEqualTo(List.of(0, 0));
  }

  private void press(String... keys) {
    for (String key : keys) {
      page.keyboard().press(key);
    }
  }
}
