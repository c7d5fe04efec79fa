package dev.sluice.internal.redact;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.redact.Sensitive;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PrefilterTest {
  private static final String LONG = "Zq".repeat(20);

  /** The shortest and oddest of each search. */
  private static final List<String> SECRETS =
      List.of(
          "4111 1111_1111+1111",
          "501800000009",
          "a@b.cd",
          "+4930123",
          "(+ 1 (234) 567",
          "0049 301234",
          "011-1.234567",
          "212-5550123",
          "(212)5550123",
          "030 / 123456",
          "01.23.45.67.89",
          "TEL:1....234567",
          "1.2.3.4",
          "::1",
          "a:b:c:d:e:f:a:b",
          "1:2:3:4:5:6:1.2.3.4",
          "a:b:c:d:e:f",
          "aa-bb-cc-dd-ee-ff",
          "aabb.ccdd.eeff",
          "aabbcc-ddeeff",
          "MAC aabbccddeeff",
          "BeaRer x1",
          "Authorization bearer abc",
          "authorization, value=X1",
          "eyJaaaaaaaa.b.c",
          "eyAaaaaaaaa.b.c",
          "ewoaaaaaaaa.b.c",
          "ew0aaaaaaaa.b.c",
          "AIza" + LONG,
          "ya29.x",
          "1//" + LONG,
          "GOCSPX-" + LONG,
          "AKIA" + "Q".repeat(16),
          "ASIA" + "Q".repeat(16),
          "ghp_" + LONG,
          "gho_" + LONG,
          "ghu_" + LONG,
          "ghs_" + LONG,
          "ghr_" + LONG,
          "github_pat_" + LONG,
          "xoxb-" + LONG,
          "xapp-" + LONG,
          "sk_live_" + LONG,
          "rk_test_" + LONG,
          "---- BEGIN PRIVATE KEY ----x",
          "x://u:p@h",
          "pin=1",
          "pin: 1",
          "pin->1",
          "-pin 1",
          "<pin x",
          "pin\"\n\n1",
          "'pin'>1",
          "pin%3D1",
          "pin\\u003d1",
          "ｐｉｎ＝１");

  @Test
  void eachSecret_andAnyTextNearIt_isRedactedAsWithoutTheFilter() {
    assertThat(SECRETS).allMatch(PrefilterFuzzTarget::check);
    Random random = new Random(16);
    String characters = "0123456789aefxG .:-+()/_,\t='";
    for (int round = 0; round < 40_000; round++) {
      StringBuilder text = new StringBuilder(SECRETS.get(random.nextInt(SECRETS.size())));
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(text.length() + 1);
        text.replace(
            at,
            at + random.nextInt(2),
            random.nextInt(4) == 0
                ? ""
                : String.valueOf(characters.charAt(random.nextInt(characters.length()))));
      }
      PrefilterFuzzTarget.check(text.toString());
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "order 12345678 accepted for c-20931",
        "2026-12-23T07:00:00.123Z",
        "GET /orders/7 200",
        "version 1.2.3"
      })
  void everydayText_needsNoReadySearch(String text) {
    assertThat(ReadyPatterns.of(List.of(Sensitive.values())))
        .noneMatch(search -> (Prefilter.featuresOf(text) & search.needs()) != 0);
  }
}
