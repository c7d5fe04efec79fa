package dev.sluice.redact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.Destination;
import dev.sluice.Format;
import dev.sluice.LogClient;
import dev.sluice.LogSink;
import dev.sluice.Recorder;
import dev.sluice.SourceLocation;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.internal.redact.RedactionRules;
import dev.sluice.testing.CapturedOutput;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Mono;

/**
 * A secret of any characters, in any notation and under any layers of escapes, reaches no output.
 */
class SecretsStayHiddenTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Only the secret has this letter, and no escape writes it otherwise. */
  private static final String TELLTALE = "Z";

  record Login(String user, String password, int tries) {}

  private static final List<UnaryOperator<String>> NOTATIONS =
      List.of(
          secret -> new Login("ann", secret, 2).toString(),
          secret -> List.of(Map.of("password", secret)).toString(),
          secret -> JSON.valueToTree(new Login("ann", secret, 2)).toString(),
          secret -> JSON.valueToTree(new Login("ann", secret, 2)).toPrettyString(),
          secret -> "/in?user[password]=" + URLEncoder.encode(secret, UTF_8) + "&n=1",
          secret -> "<password>" + secret + "</password>",
          secret -> "password:\t" + secret.replace('\n', ' '),
          secret -> "n=1 password=" + secret.replace('\n', ' '),
          secret -> "Cookie: a=b; c=" + secret.replace('\n', ' '),
          secret -> "amqp://app:" + URLEncoder.encode(secret, UTF_8) + "@host/");

  private static final List<UnaryOperator<String>> LAYERS =
      List.of(
          text -> text,
          text -> JSON.valueToTree(Map.of("body", text)).toString(),
          text -> "/go?next=" + URLEncoder.encode(text, UTF_8).replace("+", "%20"));

  private static final RedactionRules RULES =
      RedactionRules.NONE.withKeys(List.of("password", "cookie"));

  /**
   * One that has a pair of its own, or that starts with a quote, cannot be told from what follows.
   */
  @Provide
  Arbitrary<String> secrets() {
    return Arbitraries.strings()
        .withChars("ZZZZ{}[]()<>\"'\\,;&$%#@/?!| \t\né")
        .ofMaxLength(12)
        .map(rest -> (rest + TELLTALE).replaceFirst("^\\s*[\"']", "{"));
  }

  @Property(seed = "13", tries = 20_000)
  void inText(
      @ForAll("secrets") String secret,
      @ForAll @IntRange(max = 9) int notation,
      @ForAll @IntRange(max = 2) int inner,
      @ForAll @IntRange(max = 2) int outer) {
    String text =
        LAYERS.get(outer).apply(LAYERS.get(inner).apply(NOTATIONS.get(notation).apply(secret)));

    assertThat(RULES.masker().apply(text)).as(text).doesNotContain(TELLTALE);
  }

  @Property(seed = "14", tries = 40)
  void inEveryPartOfAnEntry_andEveryFormat(
      @ForAll("secrets") String secret, @ForAll @IntRange(max = 9) int notation)
      throws IOException {
    String text = NOTATIONS.get(notation).apply(secret);
    Path file = Files.createTempFile("redacted", ".log");
    LogClient.Builder builder =
        Recorder.builder(Map.of()).redaction(Redaction.none().keys("password", "cookie"));
    Stream.of(Format.google(), Format.bunyan(), Format.console())
        .forEach(format -> builder.destination(Destination.file(file, format)));
    try (LogClient client = builder.build()) {
      client
          .logger(text)
          .withScope(text)
          .atError()
          .field("password", List.of(secret))
          .field("pair", Map.of("name", "password", "value", secret))
          .field("login", new Login(text, secret, 2))
          .field(text, 1)
          .label("note", text)
          .insertId(text)
          .operation(Operation.of(text, text))
          .sourceLocation(new SourceLocation(text, 1, text))
          .resource("generic_node", Map.of("node_id", text))
          .httpRequest(HttpRequestInfo.builder().url(text).referer(text).userAgent(text).build())
          .cause(new IOException(text))
          .log("{}", text);
    }
    String written =
        Files.readString(file).replaceAll("(?<=\\d)Z\"|\"[\\w./]*insertId\":\"[^\"]*\"", "");
    Files.delete(file);

    assertThat(written).contains("REDACTED", "\"msg\"").doesNotContain(TELLTALE);
  }

  @Test
  void inWhatSluiceSaysItself() {
    List<String> said = new CopyOnWriteArrayList<>();
    AtomicBoolean failing = new AtomicBoolean(true);
    LogSink sink =
        batch ->
            failing.getAndSet(false)
                ? Mono.error(new IllegalStateException("no login with password=hunter2"))
                : Mono.fromRunnable(() -> batch.forEach(entry -> said.add(entry.toString())));
    try (CapturedOutput errors = CapturedOutput.ofStandardError();
        LogClient client =
            Recorder.builder(Map.of("LOG_REDACT_KEYS", "password"))
                .destination(Destination.of(sink))
                .onLoss(report -> said.add(report.reason()))
                .build()) {
      client
          .logger("t")
          .atInfo()
          .deliver("lost")
          .doOnError(error -> said.add(error.getMessage()))
          .onErrorComplete()
          .block();
      client.logger("t").atInfo().deliver("stored").block();
      await().until(() -> said.size() == 4 && !errors.lines().isEmpty());
      said.addAll(errors.lines());
    }

    assertThat(said).noneMatch(line -> line.contains("hunter2"));
    assertThat(said).filteredOn(line -> line.contains("password=REDACTED")).hasSize(4);
  }

  @Test
  void secret_doesNotOutliveItsEntry() {
    List<WeakReference<String>> secrets = new ArrayList<>();
    Supplier<String> secret =
        () -> {
          String text = "ann" + secrets.size() + "@example.com";
          secrets.add(new WeakReference<>(text));
          return text;
        };
    try (LogClient client =
        LogClient.builder("t")
            .environment(Map.of())
            .destination(Destination.of(batch -> Mono.empty()))
            .redaction(Redaction.none().patterns(Sensitive.EMAIL))
            .build()) {
      for (int i = 0; i < 50; i++) {
        client
            .logger("t")
            .atInfo()
            .field(secret.get(), secret.get())
            .label(secret.get(), secret.get())
            .log(secret.get());
      }
      client.flush().block();

      await()
          .until(
              () -> {
                System.gc();
                return secrets.stream().allMatch(text -> text.refersTo(null));
              });
    }
  }
}
