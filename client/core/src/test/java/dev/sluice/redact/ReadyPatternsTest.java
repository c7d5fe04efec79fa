package dev.sluice.redact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.internal.redact.RedactionRules;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadyPatternsTest {
  private static final UnaryOperator<String> ALL =
      RedactionRules.NONE.withReady(List.of(Sensitive.values())).masker();

  private static String redacted(Sensitive kind, String text) {
    return RedactionRules.NONE.withReady(List.of(kind)).masker().apply(text);
  }

  private static void assertFinds(Sensitive kind, String secret) {
    assertThat(redacted(kind, "from " + secret + ", twice")).isEqualTo("from REDACTED, twice");
    assertThat(redacted(kind, "{\"a\":\"x\\n" + secret + "\"}"))
        .isEqualTo("{\"a\":\"x\\nREDACTED\"}");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4111111111111111",
        "4111 1111 1111 1111",
        "5500-0000-0000-0004",
        "4111.1111.1111.1111",
        "4111  1111  1111  1111",
        "4111 - 1111 - 1111 - 1111",
        "4111\u00a01111\u00a01111\u00a01111",
        "4111\u20131111\u20131111\u20131111",
        "4111%201111%201111%201111",
        "4111+1111+1111+1111",
        "41111111 11111111",
        "４１１１１１１１１１１１１１１１",
        "4222 222 222 222",
        "4222 2222 2222 2",
        "3782 822463 10005",
        "3782 8224 6310 005",
        "3056 930902 5904",
        "2223003122003222",
        "2200 0000 0000 0004",
        "3530111333300000",
        "6011 1111 1111 1117",
        "6205 5000 0000 0000 004",
        "620550 0000000000004",
        "8171999927660000",
        "6759 0000 0000",
        "1354 10014 004955"
      })
  void cardNumber(String number) {
    assertFinds(Sensitive.CARD_NUMBER, number);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ada.l+shop@example.co.uk", "o'brien@example.ie", "r&d@example.com",
            "_a!b#c$d%z*e~@example.com",
        "\"ada l\"@example.com", "ada@[192.0.2.1]", "ada@[IPv6:2001:db8::1]", "ada%40example.com",
        "ada&#64;example.com", "jörg@bücher.example", "अजय@डाटा.भारत", "ada@xn--e1afmkfd.xn--p1ai",
        "root@localhost", "bounce+ada=example.com@list.example"
      })
  void email(String address) {
    assertFinds(Sensitive.EMAIL, address);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+49 30 1234567",
        "+493012345678",
        "+49 (0)30 / 123 45 67",
        "(+49) 30 1234567",
        "+ 49 30 1234567",
        "0049 30 1234567",
        "011 44 20 7946 0958",
        "%2B14155552671",
        "+683 4002",
        "+1 (415) 555-2671",
        "(415) 555-2671",
        "(415)555-2671",
        "415.555.2671",
        "1-415-555-2671",
        "415\u2011555\u20112671",
        "020 7946 0958",
        "(020) 7946 0958",
        "07700 900123",
        "030/1234567",
        "06 12 34 56 78",
        "06.12.34.56.78",
        "090-1234-5678",
        "03-1234-5678",
        "02 1234 5678",
        "06-12345678",
        "0470 12 34 56",
        "030 123456",
        "415-5552671"
      })
  void phone(String number) {
    assertFinds(Sensitive.PHONE, number);
  }

  @ParameterizedTest
  @CsvSource({
    "IPV4,192.0.2.17",
    "IPV4,192.000.002.017",
    "IPV6,2001:db8::8a2e:370:7334",
    "IPV6,::1",
    "IPV6,2001:0DB8:0:0:0:0:0:1",
    "IPV6,::ffff:192.0.2.17",
    "IPV6,fe80::1%eth0",
    "IPV6,2001:db8::",
    "IPV6,dead:beef::cafe",
    "IPV6,2001%3Adb8%3A%3A1",
    "MAC_ADDRESS,00:1A:2b:3c:4D:5e",
    "MAC_ADDRESS,00-1A-2B-3C-4D-5E",
    "MAC_ADDRESS,001a.2b3c.4d5e",
    "MAC_ADDRESS,001a-2b3c-4d5e",
    "MAC_ADDRESS,001a2b-3c4d5e",
    "MAC_ADDRESS,0:1a:2b:3:4d:5e",
    "MAC_ADDRESS,00-1A-2B-FF-FE-3C-4D-5E",
    "BEARER_TOKEN,eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.c2ln",
    "CREDENTIAL,eyJhbGciOiJub25lIn0.eyJzdWIiOiIxIn0.",
    "CREDENTIAL,eyJhbGciOiJkaXIifQ..aXY.dGV4dA.dGFn",
    "CREDENTIAL,ewogICJhbGciOiJub25lIn0.e30.c2ln",
    "CREDENTIAL,ya29.c.b0-Example_Token"
  })
  void addressOrToken(Sensitive kind, String secret) {
    assertFinds(kind, secret);
  }

  /** Put together here, so that no scanner takes this file for a leak. */
  @ParameterizedTest
  @CsvSource({"AIza,35", "1//,40", "GOCSPX-,28", "AKIA,16", "ghp_,36", "xoxb-,30", "sk_live_,24"})
  void issuedCredential(String prefix, int length) {
    assertFinds(Sensitive.CREDENTIAL, prefix + "X".repeat(length));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "4111 1111 1111 1111 12/30|REDACTED 12/30",
        "%B4111111111111111^L/ADA|%BREDACTED^L/ADA",
        "to=ada@example.com&n=1|to=REDACTED&n=1",
        "Ada <ada@example.com>.|Ada <REDACTED>.",
        "/users/ada@example.com/orders|/users/REDACTED/orders",
        "/192.0.2.17:443|/REDACTED:443",
        "[2001:db8::1]:443|[REDACTED]:443",
        "mac=001A2B3C4D5E|mac=REDACTED",
        "tel:4155552671|tel:REDACTED",
        "phone:020 7946 0958|phone:REDACTED",
        "session_eyJhbGciOiJub25lIn0.e30.c2ln|session_REDACTED",
        "Authorization: Bearer ya29.a0-X_y|Authorization: Bearer REDACTED",
        "authorization: bearer\tabcdef|authorization: bearer\tREDACTED",
        "Authorization: ApiKey abc123|Authorization: ApiKey REDACTED",
        "Authorization: Digest user=\"a\", response=\"b\"|Authorization: Digest REDACTED",
        "redis://:p/w@d@cache:6379|redis://:REDACTED@cache:6379",
        "-----BEGIN EC PRIVATE KEY-----\\nMHc=\\n-----END EC PRIVATE KEY-----|-----BEGIN EC PRIVATE KEY-----REDACTED-----END EC PRIVATE KEY-----"
      })
  void surroundings_stay(String text, String expected) {
    assertThat(ALL.apply(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4111111111111112",
        "2026-12-21T07:24:55.123+01:00",
        "2026-12-21 07:24:55",
        "01-02-2026 10:15",
        "01/02/2026 10:15:30",
        "07:24:55.012 345 678",
        "Mon, 21 Dec 2026 07:24:55 +0100",
        "1766301895123",
        "1766301895123456789",
        "123e4567-e89b-12d3-a456-426614174000",
        "order 100-2345678-1234567",
        "ORD-2026-000123",
        "version 1.2.3",
        "1.2.3.4.5",
        "999.1.1.1",
        "Order::total",
        "Face::add",
        "java.lang.Object@1b6d3586",
        "left-pad@1.3.0",
        "03:04:05 +1000 12345 INFO",
        "balance +1234567.89",
        "Chrome/120.0.0.0",
        "Bearer realm=\"api\"",
        "Failed authorization: user bob lacks it",
        "02134-1234",
        "bearer token missing",
        "3.4111111111111111",
        "4bf92f3577b34da6a3ce929d0e0e4736",
        "http://host:8080/a@b",
        "-----BEGIN PUBLIC KEY-----",
        "at app//com.example.Orders.find(Orders.java:12)"
      })
  void lookalike_isLeftAlone(String text) {
    assertThat(ALL.apply(text)).isEqualTo(text);
  }

  @Test
  void generatedIdsAndTimes_areLeftAlone() {
    Random random = new Random(5);
    for (int i = 0; i < 20_000; i++) {
      String text =
          new UUID(random.nextLong(), random.nextLong())
              + " "
              + Instant.ofEpochMilli(random.nextLong(1L << 41));
      assertThat(ALL.apply(text)).isEqualTo(text);
    }
  }

  /** A quadratic search of these would not end within the test's time limit. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "a",
        "1",
        "1.",
        "1111 ",
        "a:",
        ":",
        "a@",
        "\"@",
        "a.",
        "eyJ",
        "eyJaaaaaaaaa.",
        "eyJ-",
        "bearer ",
        "bearer+",
        "+1 ",
        "%20",
        "%25",
        "\\",
        "password=\"",
        "password=[",
        "(password=a) ",
        "password:",
        "<password>",
        "://a:",
        "?password=a&",
        "authorization:",
        "\t",
        "\n\t",
        "-----BEGIN PRIVATE KEY-----",
        "…[truncated]"
      })
  void hostileText_isSearchedToItsEnd(String unit) {
    String everyClue = "0123456789 @ ::::: bearer! ";
    String text =
        "192.0.2.17 " + everyClue + unit.repeat(300_000 / unit.length()) + " y…[truncated]";
    RedactionRules rules =
        RedactionRules.NONE.withReady(List.of(Sensitive.values())).withKeys(List.of("password"));

    assertThat(rules.masker().apply(text)).startsWith("REDACTED ");
  }
}
