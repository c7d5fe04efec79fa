package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.util.regex.Pattern.compile;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Follows real services. */
class TraceTest extends InChromium {
  /** Each row's service and text, indented by how deep the document has it. */
  private static final String OUTLINE =
      """
      (rows) => rows.map((row) => {
        let depth = 0;
        for (let at = row; (at = at.parentElement.closest('.children')); ) depth++;
        const text = row.querySelector('.url, .message').textContent;
        return `${'  '.repeat(depth)}${row.querySelector('.service').textContent} ${text}`;
      })""";

  @Test
  void failedCheckout_isATreeThatTellsWhereItFailed_andHasItsCosts() throws IOException {
    page.setViewportSize(1100, 552);
    page.navigate(emulator.page());
    try (Shop shop = new Shop(emulator.environment())) {
      assertThat(shop.checkOut("kettle")).isEqualTo(200);
      assertThat(shop.checkOut("piano")).isEqualTo(500);
      assertThat(page.locator("#count")).hasText("26 entries");
    }
    assertThat(page.locator("#services button"))
        .hasText(texts("gateway", "mailer", "orders", "payments", "stock"));
    checkNarrowAndPicture("list");

    page.getByText("3 failed requests").click();
    assertThat(page.locator("#count")).hasText("3 of 26 entries");
    row("/checkout/piano").locator(".trace").click();
    assertThat(page.locator(".failure"))
        .containsText(
            "payments shop.Payments/Charge java.net.SocketTimeoutException: the bank did not answer");
    assertThat(page.locator(".slowest")).containsText("of its own");
    List<?> outline = (List<?>) rows().evaluateAll(OUTLINE);
    assertThat(outline.stream().map(line -> line.toString().replaceAll("piano|stool", "X")))
        .containsExactly(
            "gateway /checkout/X",
            "  gateway signed in",
            "  orders /orders/X",
            "    orders order opened",
            "    stock shop.Stock/Reserve",
            "      stock reserved X",
            "    stock shop.Stock/Reserve",
            "      stock reserved X",
            "    payments shop.Payments/Charge",
            "      payments asking the bank",
            "      payments charge failed",
            "    orders order failed",
            "    mailer letters process",
            "      mailer sent the apology");
    assertThat(page.locator(".row.failed .status")).hasText(texts("500", "500", "UNAVAILABLE"));
    assertThat(page.locator(".span:visible")).hasCount(6);
    assertThat(page.locator(".link")).hasCount(0);
    checkNarrowAndPicture("page");

    press("j", "j", "j", "ArrowLeft");
    assertThat(rows()).hasCount(3);
    page.locator(".failure button").press("Enter");
    assertThat(row("shop.Payments/Charge")).isFocused();
    press("s");
    assertThat(page.locator("#count")).hasText("3 of 14 entries");
    press("b");
    assertThat(page.locator("#count")).hasText("3 of 26 entries");
    press("v");
    assertThat(page.locator("#count")).hasText("14 entries");

    page.click("#back");
    page.click("#clear-query");
    row("sent the receipt").locator(".service").click();
    assertThat(rows()).containsText(texts("completed work letters process", "apology"));
    assertThat(page.locator("#count")).hasText("4 of 26 entries");

    page.click("#clear-query");
    page.click("#open-costs");
    assertThat(page.locator(".cost.sum .figure"))
        .hasText(
            new Pattern[] {compile("\\$.+"), compile("100.0%"), compile("^26$"), compile("KiB")});
    checkNarrowAndPicture("costs");
    row("signed in").press("Enter");
    assertThat(page.locator("#statement")).hasText("INFO shop: signed in");
    assertThat(page.locator("#count")).hasText("2 of 26 entries");
    assertThat(page.locator(".row:not(.unmatched)")).hasCount(2);
    checkNarrowAndPicture("statement");
  }
}
