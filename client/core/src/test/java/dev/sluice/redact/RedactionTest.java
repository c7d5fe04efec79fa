package dev.sluice.redact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.EntryView;
import dev.sluice.ReactiveLogger;
import dev.sluice.Recorder;
import dev.sluice.context.HttpRequestInfo;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedactionTest {
  private static final Redaction PASSWORD = Redaction.none().keys("password", "api_key");
  private static final Redaction READY = Redaction.none().patterns(Sensitive.values());

  record Account(String name, String iban) implements Redactable {
    @Override
    public Object redacted() {
      return new Account(name, "****");
    }
  }

  record Customer(Account account) {}

  @RegisterExtension final Recorder recorder = new Recorder();

  private String redacted(Redaction redaction, String message) {
    recorder.logger(b -> b.redaction(redaction)).atInfo().log(message);
    return recorder.only().message();
  }

  @Test
  void key_isHiddenInEveryPartOfAnEntry() {
    recorder
        .logger(b -> b.redaction(PASSWORD))
        .atError()
        .field("user", Map.of("logins", List.of(Map.of("apiKey", Map.of("value", "hunter2")))))
        .field("db.PASSWORD", "hunter2")
        .label("api-key", "hunter2")
        .httpRequest(HttpRequestInfo.builder().url("/login?password=hunter2&page=2").build())
        .cause(new Exception("bad", new Exception("{\"password\": \"a hunter2\"}")))
        .log("login with {}", Map.of("password", "hunter2"));

    EntryView entry = recorder.only();
    assertThat(entry.toString()).doesNotContain("hunter2");
    assertThat(entry.message()).isEqualTo("login with {password=REDACTED}");
    assertThat(entry.httpRequest().url()).isEqualTo("/login?password=REDACTED&page=2");
  }

  @Test
  void redactable_isReplacedWhereverItStands() {
    Account account = new Account("ada", "DE89");

    recorder
        .logger()
        .atInfo()
        .field("direct", account)
        .field("inBean", new Customer(account))
        .log("{}", List.of(account));

    EntryView entry = recorder.only();
    assertThat(entry.toString()).doesNotContain("DE89");
    assertThat(entry.fields())
        .containsEntry("inBean", Map.of("account", Map.of("name", "ada", "iban", "****")));
  }

  @Test
  void redactable_learnsTheKeys_andIsHiddenIfItThrows() {
    Redactable broken =
        () -> {
          throw new IllegalStateException("DE89");
        };
    Redactable curious =
        new Redactable() {
          @Override
          public Object redacted() {
            return null;
          }

          @Override
          public Object redacted(Set<String> keys) {
            return new TreeSet<>(keys);
          }
        };

    recorder
        .logger(b -> b.redaction(PASSWORD))
        .atInfo()
        .field("curious", curious)
        .field("broken", broken)
        .log("keys");

    assertThat(recorder.only().fields())
        .isEqualTo(
            Map.of(
                "curious",
                List.of("api_key", "password"),
                "broken",
                "[unreadable: java.lang.IllegalStateException]"));
  }

  @Test
  void ownPattern_thatBacktracks_hidesTheWholeText() {
    assertThat(redacted(Redaction.none().pattern(Pattern.compile("(.*a){20}!")), "a".repeat(60)))
        .isEqualTo("REDACTED");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "4111 1111 1111 1111",
        "zoe.zimmer@example.com",
        "password=zzzzzzzzzzzz",
        "pin-4444-4444"
      })
  void cut_throughASecret_showsNoPartOfIt(String secret) {
    ReactiveLogger log =
        recorder.logger(
            b -> b.redaction(READY.keys("password").pattern(Pattern.compile("pin-\\d{4}-\\d{4}"))));
    int kept = 65_536 - "…[truncated]".getBytes(UTF_8).length;

    for (int shown = 1; shown < secret.length(); shown++) {
      log.atInfo().label("long", " ".repeat(kept - shown) + secret + " ".repeat(100)).log("cut");

      assertThat(recorder.only().labels().get("long").strip())
          .endsWith("[truncated]")
          .doesNotContain("4", "z");
    }
  }

  @Test
  void credential_hidesAnAuthorizationHeaderThatIsAField() {
    recorder
        .logger(b -> b.redaction(READY))
        .atInfo()
        .field("headers", Map.of("Proxy-Authorization", "Basic abc"))
        .log("m");

    assertThat(recorder.only().fields())
        .containsEntry("headers", Map.of("Proxy-Authorization", "REDACTED"));
  }

  @Test
  void childLogger_hidesMore_andItsParentDoesNot() {
    ReactiveLogger parent = recorder.logger(b -> b.redaction(PASSWORD));

    parent
        .withRedaction(Redaction.none().pattern(Pattern.compile("pin (?<secret>\\d+)")))
        .atInfo()
        .log("pin 1 password=2");
    parent.atInfo().log("pin 1 password=2");

    assertThat(recorder.messages())
        .containsExactly("pin REDACTED password=REDACTED", "pin 1 password=REDACTED");
  }

  @Test
  void hash_isTheStartOfSha256_orOfAnHmac() {
    // The digests are the test vectors of FIPS 180 and RFC 4231.
    assertThat(redacted(PASSWORD.replaceWith(Replacement.hash()), "password=abc"))
        .isEqualTo("password=REDACTED-ba7816bf8f");
    assertThat(
            Replacement.hash("id-", "Jefe".getBytes(UTF_8)).replace("what do ya want for nothing?"))
        .isEqualTo("id-5bdcc146bf");
  }

  @Test
  void replacement_thatThrows_givesTheMask() {
    assertThat(
            redacted(
                PASSWORD.replaceWith(
                    secret -> {
                      throw new IllegalStateException(secret);
                    }),
                "password=abc"))
        .isEqualTo("password=REDACTED");
  }

  @Test
  void obfuscationKey_encryptsForItsPrivateKeyOnly() throws GeneralSecurityException {
    KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
    generator.initialize(2048);
    KeyPair keys = generator.generateKeyPair();
    String pem =
        "-----BEGIN PUBLIC KEY-----\\n"
            + Base64.getEncoder().encodeToString(keys.getPublic().getEncoded())
            + "\\n-----END PUBLIC KEY-----";

    recorder
        .logger(
            b -> b.environment(Map.of("LOG_OBFUSCATION_KEY", pem, "LOG_REDACT_KEYS", "password")))
        .atInfo()
        .log("password=größe ok");

    String sealed = recorder.only().message();
    assertThat(sealed).startsWith("password=!ENC!:v1:{").doesNotContain("größe");
    assertThat(Reveal.in(sealed, keys.getPrivate())).isEqualTo("password=größe ok");
    assertThat(Reveal.in(sealed, generator.generateKeyPair().getPrivate())).isEqualTo(sealed);
  }

  @Test
  void revealedLine_staysJson() throws Exception {
    KeyPair keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
    String line = "{\"pin\":\"" + Replacement.encrypt(keys.getPublic()).replace("a\"b\nc") + "\"}";

    assertThat(Reveal.inLine(line, keys.getPrivate())).isEqualTo("{\"pin\":\"a\\\"b\\nc\"}");
  }

  @Test
  void memberOfARecord_isHiddenWithItsSpaces() {
    assertThat(redacted(PASSWORD, "User[password=two, or (3) words, name=ann, apiKey=a b] left"))
        .doesNotContain("two", "words", "a b")
        .contains("name=ann", "] left");
  }

  @ParameterizedTest
  @ValueSource(strings = {"password ssn", "password;ssn"})
  void keysWithoutCommas_areRefused(String keys) {
    assertThatThrownBy(Recorder.builder(Map.of("LOG_REDACT_KEYS", keys))::build)
        .hasMessageContaining("LOG_REDACT_KEYS must have commas");
  }

  @Test
  void obfuscationKey_thatIsNoPublicKey_isRefusedWithoutBeingQuoted() {
    assertThatThrownBy(Recorder.builder(Map.of("LOG_OBFUSCATION_KEY", "hunter2"))::build)
        .hasMessageContaining("LOG_OBFUSCATION_KEY")
        .hasMessageNotContaining("hunter2");
  }
}
