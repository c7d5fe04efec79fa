package dev.sluice.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.SettingParser;
import dev.sluice.internal.level.LevelRules;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.internal.value.StackText;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.work.UrlMasker;
import dev.sluice.redact.Replacement;
import dev.sluice.redact.Reveal;
import dev.sluice.redact.Sensitive;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What must hold of each parser for any input. Jazzer calls these, and so does a seeded test. */
public final class Targets {
  private Targets() {}

  public static final class TraceHeaders {
    public static void fuzzerTestOneInput(byte[] input) {
      String header = new String(input, UTF_8);
      Stream.of("traceparent", "X-Cloud-Trace-Context", "b3", "X-B3-", "grpc-trace-bin")
          .map(
              form ->
                  dev.sluice.internal.work.TraceHeaders.read(
                      name -> name.startsWith(form) ? header : null))
          .filter(Objects::nonNull)
          .forEach(
              trace -> {
                assertThat(trace.traceId()).matches("(?!0{32})[0-9a-f]{32}");
                assertThat(
                        TraceContext.fromCloudTraceContext(trace.toCloudTraceContext())
                            .orElseThrow()
                            .traceId())
                    .isEqualTo(trace.traceId());
                assertThat(
                        TraceContext.fromTraceparent(trace.toTraceparent()).orElseThrow().sampled())
                    .isEqualTo(trace.sampled());
              });
      String state = TraceContext.random().withTraceState(header).traceState();
      assertThat(state == null ? "" : state).matches("[ -~\\t]*");
    }
  }

  public static final class Levels {
    public static void fuzzerTestOneInput(byte[] input) {
      LevelRules rules = orRefused(() -> LevelRules.parse("setting", new String(input, UTF_8)));
      if (rules != null) {
        assertThat(LevelRules.parse("setting", rules.toString())).hasToString(rules.toString());
      }
    }
  }

  public static final class DurationsAndSizes {
    public static void fuzzerTestOneInput(byte[] input) {
      String text = new String(input, UTF_8);
      Duration duration = orRefused(() -> SettingParser.duration("setting", text));
      Long bytes = orRefused(() -> SettingParser.bytes("setting", text));
      Long number = orRefused(() -> SettingParser.number("setting", text));

      assertThat(duration == null || duration.compareTo(Duration.ZERO) > 0).isTrue();
      assertThat((bytes == null || bytes >= 0) && (number == null || number >= 0)).isTrue();
    }
  }

  public static final class Redaction {
    private static final UnaryOperator<String> MASKER =
        RedactionRules.NONE
            .withKeys(List.of("password", "cookie"))
            .withReady(List.of(Sensitive.values()))
            .masker();

    /** A search that throws would hide the whole text, and so its first word. */
    public static void fuzzerTestOneInput(byte[] input) {
      String text = new String(input, UTF_8).replace("Z", "");

      assertThat(MASKER.apply("start; " + text)).startsWith("start;");
      assertThat(MASKER.apply(text + "\n{\"password\":\"Z\"}")).doesNotContain("Z");
      assertThat(MASKER.apply(text + "\npassword=Z")).doesNotContain("Z");
    }
  }

  public static final class Urls {
    public static void fuzzerTestOneInput(byte[] input) {
      String url = new String(input, UTF_8).replace("Z", "");

      assertThat(UrlMasker.USUAL.mask(url + "&token=Z")).doesNotContain("Z");
      assertThat(UrlMasker.USUAL.mask("http://ann:Z@host/" + url)).doesNotContain("Z");
    }
  }

  public static final class Envelopes {
    private static final KeyPair KEYS = newKeys();
    private static final String SEALED = Replacement.encrypt(KEYS.getPublic()).replace("clear");

    /** The input is text of its own, and then a change to a real envelope. */
    public static void fuzzerTestOneInput(byte[] input) {
      String text = new String(input, UTF_8);
      int at = input.length == 0 ? 0 : (input[0] & 0xFF) * SEALED.length() / 256;
      String changed =
          SEALED.substring(0, at)
              + text.substring(Math.min(1, text.length()))
              + SEALED.substring(at + 1);

      assertThat(Reveal.in(text, KEYS.getPrivate())).isEqualTo(text);
      String opened = Reveal.in(changed, KEYS.getPrivate());
      assertThat(opened.equals(changed) || opened.contains("clear")).isTrue();
    }

    private static KeyPair newKeys() {
      try {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
        generator.initialize(2048);
        return generator.generateKeyPair();
      } catch (GeneralSecurityException absent) {
        throw new AssertionError(absent);
      }
    }
  }

  public static final class StackTraces {
    public static void fuzzerTestOneInput(byte[] input) {
      String text =
          (new String(input, UTF_8) + "\n\tat a.B.c(B.java:1)\n").repeat(8) + "Caused by: root\n";
      for (int maxBytes : new int[] {236, 1000}) {
        String cut = StackText.clip(text, maxBytes);

        assertThat(cut.getBytes(UTF_8).length).isLessThanOrEqualTo(maxBytes);
        assertThat(cut).contains("Caused by: root");
        assertThat(cut.equals(text) || cut.contains(Text.CUT)).isTrue();
      }
    }
  }

  /** Returns null if the parser refuses the input, by the setting's name. */
  private static <T> T orRefused(Supplier<T> parser) {
    try {
      return parser.get();
    } catch (IllegalArgumentException refusal) {
      assertThat(refusal).hasMessageStartingWith("setting");
      return null;
    }
  }
}
