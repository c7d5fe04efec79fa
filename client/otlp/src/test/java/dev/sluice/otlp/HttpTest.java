package dev.sluice.otlp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.sluice.DeliveryException;
import dev.sluice.LogClient;
import dev.sluice.testing.CapturedOutput;
import io.grpc.Status;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Against a server that answers with the bytes that it is given, and then closes. */
class HttpTest {
  private final ServerSocket server = new ServerSocket(0, 8, InetAddress.getByName("127.0.0.1"));
  private final String url = "http://127.0.0.1:" + server.getLocalPort();
  private final List<String> requestLines = new CopyOnWriteArrayList<>();
  private final CapturedOutput errors = CapturedOutput.ofStandardError();

  HttpTest() throws IOException {}

  @AfterEach
  void close() throws IOException {
    errors.close();
    server.close();
  }

  /** A {@code ~} ends a line. */
  private void answerWith(String response) {
    Runnable serve =
        () -> {
          while (!server.isClosed()) {
            try (Socket socket = server.accept()) {
              readRequest(socket.getInputStream());
              socket.getOutputStream().write(response.replace("~", "\r\n").getBytes(ISO_8859_1));
            } catch (IOException closed) {
              // By the test's end, or by a client that has read enough.
            }
          }
        };
    new Thread(serve).start();
  }

  private void readRequest(InputStream stream) throws IOException {
    BufferedReader in = new BufferedReader(new InputStreamReader(stream, ISO_8859_1));
    requestLines.add(in.readLine());
    long length = 0;
    for (String line; (line = in.readLine()) != null && !line.isEmpty(); ) {
      length = line.startsWith("Content-Length: ") ? Long.parseLong(line.substring(16)) : length;
    }
    in.skip(length);
  }

  /** Delivers entries in turn, without retries, and returns how that ended. */
  private static String deliver(Otlp.Builder destination, int entries) {
    try (LogClient client = Receiver.client(destination).maxRetryTime(Duration.ZERO).build()) {
      IntStream.range(0, entries).forEach(i -> client.logger("t").atInfo().deliver("m").block());
      return "delivered";
    } catch (DeliveryException failure) {
      return failure.lossCause() + " " + failure.getMessage();
    }
  }

  static Stream<Arguments> responses() {
    String rejectOne = "\n\u0002\u0008\u0001";
    return Stream.of(
        Arguments.of("HTTP/1.1 100 Continue~~HTTP/1.1 204~~", "delivered"),
        Arguments.of(
            "HTTP/1.1 202 OK~Content-Type: application/json~Content-Length: 2~~{}", "delivered"),
        Arguments.of("HTTP/1.1 200 OK~Content-Length: 3~~\n\u007f\u0008", "delivered"),
        Arguments.of("HTTP/1.0 200 OK~~" + rejectOne, "REJECTED .*1 of 1 records.*"),
        Arguments.of(
            "HTTP/1.1 200 OK~transfer-encoding: Chunked~~2;x=1~\n\u0002~2~\u0008\u0001~0~A: b~~",
            "REJECTED .*1 of 1 records.*"),
        Arguments.of(
            "HTTP/1.1 200 OK~Content-Type: text/html~~<p>Sign in", "REJECTED .*a web page.*"),
        Arguments.of(
            "HTTP/1.1 200 OK~~" + "x".repeat(2 << 20), "REJECTED .*more than 1048576 bytes.*"),
        Arguments.of(
            "HTTP/1.1 200 OK~Transfer-Encoding: chunked~~fffffffff~", "REJECTED .*more than.*"),
        Arguments.of(
            "HTTP/1.1 403 No~Content-Type: text/plain~~who\u001b[2J?", "REJECTED .*who\\\\u001b.*"),
        Arguments.of(
            "HTTP/1.1 503 No~Retry-After: soon~Content-Length: 99999999~~", "RETRIES.*HTTP 503."),
        Arguments.of("HTTP/1.1 200 OK~Content-Length: 9~~", "RETRIES.*closed the connection."),
        Arguments.of("HTTP/1.1 200 OK~Content-Length: -1~~", "RETRIES.*bad Content-Length."),
        Arguments.of("HTTP/1.1 200 OK~" + "A: b~".repeat(20_000), "RETRIES.*bytes of headers."),
        Arguments.of("\0\0\6\4\0\0\0\0\0", "RETRIES.*is not HTTP/1."),
        Arguments.of("", "RETRIES.*closed the connection."));
  }

  @ParameterizedTest(name = "{index}: {1}")
  @MethodSource
  void responses(String response, String ending) {
    answerWith(response);

    assertThat(deliver(Otlp.builder().endpoint(url), 1)).matches(ending);
  }

  @Test
  void connectionThatTheServerClosedWhileIdle_costsNoAttempt() {
    answerWith("HTTP/1.1 200 OK~Content-Length: 0~~");

    assertThat(deliver(Otlp.builder().endpoint(url), 3)).isEqualTo("delivered");
    assertThat(requestLines).hasSize(3);
  }

  @Test
  void redirect_isNotFollowed() {
    try (Receiver other = new Receiver(Receiver.Protocol.HTTP)) {
      answerWith(
          "HTTP/1.1 307 Moved~Location: "
              + other.url()
              + "/v1/logs~Content-Type: text/plain~~/in?key=s3cret has moved");

      assertThat(deliver(Otlp.builder().endpoint(url + "/in?key=s3cret").header("a", "b"), 1))
          .contains("follows no redirect")
          .doesNotContain("s3cret");
      assertThat(other.headers).isEmpty();
    }
  }

  @Test
  void retryAfter_mayBeADate() {
    ZonedDateTime soon = ZonedDateTime.now(ZoneOffset.UTC).plusSeconds(2).withNano(0);
    answerWith(
        "HTTP/1.1 503 No~Retry-After: " + DateTimeFormatter.RFC_1123_DATE_TIME.format(soon) + "~~");
    LogClient client = Receiver.client(Otlp.builder().endpoint(url)).build();

    client.logger("t").atError().log("m");
    await().atMost(Duration.ofMinutes(1)).until(() -> requestLines.size() > 1);

    assertThat(Instant.now()).isAfter(soon.toInstant().minusMillis(100));
    client.shutdown(Duration.ZERO).block();
  }

  @Test
  void collectorsRefusalOfALargeBody_splitsTheBatch() {
    try (Receiver receiver = new Receiver(Receiver.Protocol.HTTP);
        LogClient client = receiver.client().flushInterval(Duration.ofHours(1)).build()) {
      receiver.script.add(
          new Receiver.Refuse(
              400, Status.Code.INVALID_ARGUMENT, "http: request body too large", null));
      client.logger("t").atInfo().log("a");
      client.logger("t").atInfo().deliver("b").then(client.flush()).block();

      assertThat(receiver.stored).hasSize(2);
    }
  }

  /** The server never accepts, so a request of this size stops in the socket's buffers. */
  @Test
  void serverThatDoesNotRead_meetsTheDeadline() {
    Otlp.Builder destination =
        Otlp.builder()
            .endpoint(url)
            .resourceAttribute("pad", "x".repeat(20 << 20))
            .callTimeout(Duration.ofMillis(100));

    assertThat(deliver(destination, 1)).endsWith("no answer within 100 ms.");
  }

  @Test
  void jvmsProxy_isUsed() throws IOException {
    answerWith("HTTP/1.1 204 OK~~");
    ProxySelector before = ProxySelector.getDefault();
    ProxySelector.setDefault(ProxySelector.of((InetSocketAddress) server.getLocalSocketAddress()));
    try (Receiver behind = new Receiver(Receiver.Protocol.HTTP)) {
      String secure = behind.url().replace("http", "https");
      deliver(Otlp.builder().endpoint(behind.url()), 1);
      deliver(Otlp.builder().endpoint(secure), 1);

      assertThat(requestLines)
          .startsWith("POST " + behind.url() + "/v1/logs HTTP/1.1")
          .contains("CONNECT " + secure.substring("https://".length()) + " HTTP/1.1");
    } finally {
      ProxySelector.setDefault(before);
    }
  }
}
