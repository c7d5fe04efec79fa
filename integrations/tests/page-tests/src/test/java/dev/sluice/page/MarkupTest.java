package dev.sluice.page;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static dev.sluice.page.Entries.message;
import static dev.sluice.page.Entries.request;
import static dev.sluice.page.Entries.with;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.logging.v2.LogEntry;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import com.microsoft.playwright.Locator;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.junit.jupiter.api.Test;

class MarkupTest extends InChromium {
  private static final String MARKUP =
      "\"'></span><img src=x onerror=document.title=1><script>document.title=1</script>&amp;";

  @Test
  void markupInEveryField_staysText() {
    LogEntry.Builder json = message(1, MARKUP);
    List.of("topic", "stack_trace", MARKUP).forEach(key -> with(json, key, MARKUP));
    LogEntry.Builder request = request(0, "", 500);
    fillStrings(request.getHttpRequestBuilder());
    List<LogEntry.Builder> entries = List.of(request, json, message(2, "").setTextPayload(MARKUP));
    for (LogEntry.Builder entry : entries) {
      entry.setInsertId(MARKUP).setTrace(MARKUP).setSpanId(MARKUP).putLabels(MARKUP, MARKUP);
      entry.getResourceBuilder().setType(MARKUP).putLabels(MARKUP, MARKUP);
      List.of(
              entry.getOperationBuilder(),
              entry.getSourceLocationBuilder(),
              entry.getSplitBuilder())
          .forEach(MarkupTest::fillStrings);
    }
    request.setLogName("projects/" + MARKUP.replace("/", "") + "/logs/requests");
    emulator.write(entries);
    page.navigate(emulator.page());

    assertThat(rows()).hasCount(3);
    rows().all().forEach(Locator::click);
    assertThat(page.locator(".details .actions")).hasCount(3);
    for (Locator folded = page.locator("details:not([open]) > summary"); folded.count() > 0; ) {
      folded.first().click();
    }

    for (String part : List.of(".method", ".url", ".topic", ".message", ".stack")) {
      assertThat(page.locator(part).first()).hasText(MARKUP);
    }
    Locator values = page.locator(".value").filter(new Locator.FilterOptions().setHasText(MARKUP));
    assertThat(values).hasCount(3 * 11 + 7 + 4 + 1);
    assertThat(page.locator("main :is(img, script)")).hasCount(0);
    assertThat(page).hasTitle("Sluice");

    values.first().click();
    assertThat(page.locator("#count")).hasText("1 of 3 entries");

    for (String view :
        List.of("view=costs", "trace=" + URLEncoder.encode(MARKUP, StandardCharsets.UTF_8))) {
      page.navigate(emulator.page() + "?" + view);
      assertThat(page.locator(".rows").first()).containsText("<img src=x");
      assertThat(page.locator("main :is(img, script)")).hasCount(0);
    }
  }

  @Test
  void markupInTheUrl_staysText() {
    String encoded = URLEncoder.encode(") " + MARKUP, StandardCharsets.UTF_8);

    page.navigate(emulator.page() + "?from=" + encoded);
    assertThat(page.locator("#problem")).containsText(MARKUP);
    assertThat(page.locator("#range")).containsText(MARKUP);

    page.navigate(emulator.page() + "?q=" + encoded);
    assertThat(page.locator("#problem pre")).containsText("<img src=x");
    assertThat(page.locator("#problem img")).hasCount(0);
  }

  @Test
  void charactersThatReorderText_areSpelledOut() {
    emulator.write(message(0, "paid " + (char) 0x202e + "001" + (char) 0x1b));
    page.navigate(emulator.page());

    assertThat(page.locator(".message")).hasText("paid \\u202e001\\u001b");
  }

  @Test
  void policy_refusesMarkupFromAScript() {
    page.navigate(emulator.page());

    Object outcome =
        page.evaluate(
            "() => { try { document.body.innerHTML = '<b>' } catch (e) { return e.name } }");

    assertThat(outcome).isEqualTo("TypeError");
    page.waitForCondition(() -> faults.removeIf(fault -> fault.contains("TrustedHTML")));
  }

  private static void fillStrings(Message.Builder message) {
    message.getDescriptorForType().getFields().stream()
        .filter(field -> field.getType() == FieldDescriptor.Type.STRING)
        .forEach(field -> message.setField(field, MARKUP));
  }
}
