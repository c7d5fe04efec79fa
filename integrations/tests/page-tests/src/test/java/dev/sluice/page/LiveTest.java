package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sluice.page.Entries.message;
import static dev.sluice.page.Entries.request;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Value;
import com.microsoft.playwright.Route;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class LiveTest extends InChromium {
  @Test
  void entries_appearAndMoveUnderTheirRequest() {
    page.navigate(emulator.page());
    assertThat(page.locator("#exports:visible"))
        .containsText("LOGGING_EMULATOR_HOST=127.0.0.1:" + emulator.port());

    emulator.write(message(5, "found").setTrace("a"));
    assertThat(rows()).containsText("found");

    LogEntry.Builder interim = request(0, "/orders/7", 0).setTrace("a");
    interim
        .getJsonPayloadBuilder()
        .putFields("inProgress", Value.newBuilder().setBoolValue(true).build());
    emulator.write(interim);
    assertThat(page.locator(".status")).hasText("in progress");
    assertThat(page.locator(".children .row")).containsText("found");

    emulator.write(request(0, "/orders/7", 200).setTrace("a"));
    assertThat(page.locator(".status")).hasText(texts("200"));
    assertThat(page.locator(".children .row")).containsText("found");
    assertThat(rows()).hasCount(2);
  }

  @Test
  void pause_freezesTheEntriesEvenForANewQuery() {
    openWithTwoCheckouts();

    press("j", "p");
    emulator.write(message(20_000, "found later"), message(20_001, "other"));
    assertThat(page.locator("#live")).hasText("Paused, 2 new");
    assertThat(rows()).hasCount(6);

    search("found");
    assertThat(page.locator("#live")).hasText("Paused, 1 new");
    assertThat(page.locator("#count")).hasText("2 of 6 entries");

    page.click("#live");
    assertThat(rows().first()).containsText("found later");
    assertThat(page.locator("#live")).hasText("Live");
  }

  @Test
  void openEntry_holdsTheListStillUntilItIsClosed() {
    openWithTwoCheckouts();

    row("piano").click();
    emulator.write(message(20_000, "later"));
    assertThat(page.locator("#live")).hasText("On hold, 1 new");
    assertThat(rows()).hasCount(6);

    row("piano").click();
    assertThat(rows().first()).containsText("later");
  }

  @Test
  void searchDuringAnother_wins() {
    openWithTwoCheckouts();
    List<Route> held = new ArrayList<>();
    page.route(url -> url.contains("api/entries?q=kettle"), held::add);

    search("kettle");
    page.waitForCondition(() -> !held.isEmpty());
    search("piano");
    assertThat(rows()).containsText(texts("/orders/8", "piano"));
    held.forEach(Route::resume);

    // Nor does a change of the times drop what is being typed.
    page.fill("#query", "harp");
    page.locator(".bar[aria-label$='1 info']").click();
    assertThat(page.locator("#range")).isVisible();
    assertThat(rows()).containsText(texts("/orders/8", "piano"));
    assertThat(page.locator("#query")).hasValue("harp");
  }

  @Test
  void clear_hidesWhatCameBefore() {
    openWithTwoCheckouts();

    page.click("#clear-list");
    assertThat(rows()).hasCount(0);
    emulator.write(LogEntry.newBuilder().setTextPayload("afterwards"));

    assertThat(rows()).containsText("afterwards");
  }

  @Test
  void restartedEmulator_isFoundAgain_andAPauseKeepsItsRows() throws IOException {
    openWithTwoCheckouts();
    int pagePort = URI.create(emulator.page()).getPort();

    page.click("#live");
    emulator.close();
    assertThat(page.locator("#offline")).isVisible();
    emulator = new EmulatorJar(pagePort - 1, folder);
    emulator.write(message(0, "second life"));

    assertThat(page.locator("#restarted")).containsText("The emulator restarted");
    assertThat(page.locator("#live")).hasText("Paused, 1 new");
    assertThat(rows()).hasCount(6);
    row("kettle").click(); // The new emulator has another entry with this id.
    assertThat(page.locator(".details")).containsText("has restarted");
    checkNarrowAndPicture("restarted");

    page.click("#live");
    assertThat(rows()).hasCount(1);
    assertThat(rows()).containsText("second life");
    assertThat(page.locator("#offline")).isHidden();
  }
}
