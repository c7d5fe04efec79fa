package dev.sluice.internal.redact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.redact.Sensitive;
import java.util.List;

/** Leaving out the searches for which a text lacks the feature must never change the result. */
public final class PrefilterFuzzTarget {
  private static final int ALL_FEATURES = -1;
  private static final RedactionRules RULES =
      RedactionRules.NONE
          .withKeys(List.of("password", "pin"))
          .withReady(List.of(Sensitive.values()));
  private static final TextRedactor REDACTOR =
      new TextRedactor(RULES.keys(), RULES.ready(), List.of(), null);

  private PrefilterFuzzTarget() {}

  public static void fuzzerTestOneInput(byte[] input) {
    check(new String(input, UTF_8));
  }

  /** Returns whether the text had a secret. */
  static boolean check(String text) {
    String expected = REDACTOR.redact(text, any -> ALL_FEATURES);
    assertThat(REDACTOR.redact(text)).as(text).isEqualTo(expected);
    return !expected.equals(text);
  }
}
