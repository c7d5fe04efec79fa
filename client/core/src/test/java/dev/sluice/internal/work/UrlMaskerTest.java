package dev.sluice.internal.work;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UrlMaskerTest {
  @ParameterizedTest
  @CsvSource({
    "/a?token=X&page=2",
    "/a?page=2&API_KEY=X",
    "/a?authCode=X#top",
    "/a?%74oken=X",
    "/a#access_token=X&page=2",
    "/a;jsessionid=X/b?page=2",
    "https://X@host/a?to=me@host",
    "/a?next=/b?code=X",
    "/a?keyword=shoes&encoded=1&token"
  })
  void mask_hidesTheSecretAndNothingElse(String url) {
    assertThat(UrlMasker.USUAL.mask(url.replace("X", "s3%20cr=t")))
        .isEqualTo(url.replace("X", "REDACTED"));
  }

  @Test
  void mask_looksIntoAnEncodedUrl_andSurvivesABrokenEscape() {
    assertThat(UrlMasker.USUAL.mask("/a?%zz=%&next=%2Fb%3Ftoken%3Dsecret"))
        .isEqualTo("/a?%zz=%&next=REDACTED");
  }
}
