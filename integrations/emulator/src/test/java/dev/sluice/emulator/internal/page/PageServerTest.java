package dev.sluice.emulator.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PageServerTest {
  private static final String OWN_HOST = "Host: localhost\r\n";

  private final EntryIndex index = new EntryIndex(10, 1000);
  private final PageServer server = PageServer.start(0, index, Map.of());

  @BeforeEach
  void store() {
    index.add(Entries.text(0, "confidential").build());
  }

  @AfterEach
  void stop() {
    server.close();
  }

  @Test
  void page_comesWithAStrictPolicy() throws IOException {
    assertThat(send("GET /?q=x", OWN_HOST))
        .startsWith("HTTP/1.1 200")
        .containsIgnoringCase("Content-Security-Policy: default-src 'none'; script-src 'self';")
        .contains("trusted-types 'none'", "nosniff", "text/html; charset=utf-8", "<title>")
        .doesNotContain("unsafe-");
    assertThat(send("HEAD /main.js", OWN_HOST)).contains("text/javascript").endsWith("\r\n\r\n");
  }

  @ParameterizedTest
  @ValueSource(strings = {"127.0.0.1:8086", "LOCALHOST:9000", "[::1]:8086"})
  void loopbackHost_isServedOnAnyPort(String host) throws IOException {
    assertThat(send("GET /api/entries", "Host: " + host + "\r\n")).contains("confidential");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "Host: shop.example\r\n",
        "Host: localhost.shop.example:8086\r\n",
        "Host: 127.0.0.1.shop.example\r\n",
        "Host: localhost:80@shop.example\r\n",
        OWN_HOST + "Host: shop.example\r\n"
      })
  void foreignOrMissingHost_isRefused(String headers) throws IOException {
    assertThat(send("GET /", headers)).startsWith("HTTP/1.1 403");
    assertThat(send("GET /api/entries", headers))
        .startsWith("HTTP/1.1 403")
        .doesNotContain("confidential");
  }

  @ParameterizedTest
  @ValueSource(strings = {"cross-site", "same-site"})
  void anotherSite_mayLinkToThePageButNotSearch(String site) throws IOException {
    String headers = OWN_HOST + "Sec-Fetch-Site: " + site + "\r\n";

    assertThat(send("GET /", headers)).startsWith("HTTP/1.1 200");
    assertThat(send("GET /api/entries", headers)).startsWith("HTTP/1.1 403");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          POST /api/entries                              | 405 | Only GET
          GET /Api.class                                 | 404 | There is no
          GET /../page/main.js                           | 404 | There is no
          GET /missing.js                                | 404 | There is no
          GET /api/missing                               | 404 | There is no
          GET /api/entry?id=2                            | 410 | no longer has
          GET /api/entries?skip=-1                       | 400 | skip must be a whole number
          GET /api/entries?from=noon                     | 400 | from must be a time
          GET /api/entries?to=%2B999999999-01-01T00:00:00Z | 400 | to must be a time
          GET /api/entries?from=2030-01-02T00:00:00Z&to=2030-01-01T00:00:00Z | 400 | must start before
          GET /api/entries?q=a+b+)                       | 400 | "position":4
          """)
  void badRequest_isToldTheCause(String request, int status, String cause) throws IOException {
    assertThat(send(request, OWN_HOST)).startsWith("HTTP/1.1 " + status).contains(cause);
  }

  /** By hand, since the JDK's client does not let a caller set {@code Host}. */
  private String send(String request, String headers) throws IOException {
    try (Socket socket = new Socket("127.0.0.1", server.address().getPort())) {
      socket
          .getOutputStream()
          .write(
              (request + " HTTP/1.1\r\n" + headers + "Connection: close\r\n\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
