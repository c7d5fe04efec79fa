package dev.sluice.page;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.ColorScheme;
import com.microsoft.playwright.options.ViewportSize;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/**
 * Gives each test a new emulator and a new tab. The test fails if a script throws, if the policy
 * has to block something, or if the page asks for anything but its own address.
 */
abstract class InChromium {
  private static Playwright playwright;
  private static Browser browser;

  final List<String> faults = new ArrayList<>();

  @TempDir Path folder;
  EmulatorJar emulator;
  Page page;

  @BeforeAll
  static void startBrowser() {
    String chromium =
        Objects.requireNonNull(System.getenv("CHROMIUM"), "CHROMIUM is not set; run .ci/page");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(Path.of(chromium))
                    .setArgs(
                        List.of(
                            "--disable-background-networking",
                            "--disable-component-update",
                            "--disable-quic",
                            "--no-proxy-server",
                            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")));
    PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
  }

  @AfterAll
  static void stopBrowser() {
    if (playwright != null) {
      playwright.close();
    }
  }

  @BeforeEach
  void openTab() throws IOException {
    emulator = new EmulatorJar(0, folder);
    page = browser.newPage();
    page.onPageError(faults::add);
    page.onConsoleMessage(
        message -> {
          if (message.type().equals("error")
              && !message.text().startsWith("Failed to load resource")) {
            faults.add(message.text());
          }
        });
    page.onRequest(
        request -> {
          if (!request.url().startsWith(emulator.page())) {
            faults.add("Fetched " + request.url());
          }
        });
  }

  @AfterEach
  void closeTab() {
    page.close();
    emulator.close();
    assertThat(faults).isEmpty();
  }

  void openWithTwoCheckouts() {
    emulator.write(Entries.twoCheckouts());
    page.navigate(emulator.page());
    PlaywrightAssertions.assertThat(rows()).hasCount(6);
  }

  void search(String query) {
    page.fill("#query", query);
    page.press("#query", "Enter");
  }

  void press(String... keys) {
    for (String key : keys) {
      page.keyboard().press(key);
    }
  }

  void assertNoSidewaysScrolling() {
    assertThat(
            page.evaluate(
                "[...document.querySelectorAll('html, main')].map(e => e.scrollWidth - e.clientWidth)"))
        .isEqualTo(List.of(0, 0));
  }

  /** With {@code -Dpictures=FOLDER}, it saves the view as it is, and narrow and dark. */
  void checkNarrowAndPicture(String name) {
    ViewportSize size = page.viewportSize();
    picture(name);
    page.setViewportSize(500, 800);
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.DARK));
    assertNoSidewaysScrolling();
    picture(name + "-narrow");
    page.setViewportSize(size.width, size.height);
    page.emulateMedia(new Page.EmulateMediaOptions().setColorScheme(ColorScheme.LIGHT));
  }

  private void picture(String name) {
    String pictures = System.getProperty("pictures");
    if (pictures != null) {
      page.mouse().move(0, 0);
      page.evaluate(
          "async () => { for (const _ of [1, 2, 3]) await new Promise(requestAnimationFrame) }");
      page.screenshot(new Page.ScreenshotOptions().setPath(Path.of(pictures, name + ".png")));
    }
  }

  Locator rows() {
    return page.locator(".row:visible");
  }

  Locator row(String text) {
    return rows().filter(new Locator.FilterOptions().setHasText(text));
  }

  static String[] texts(String... texts) {
    return texts;
  }
}
