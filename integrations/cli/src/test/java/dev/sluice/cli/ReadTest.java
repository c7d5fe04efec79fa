package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.HOURS;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.EntryBuilder;
import dev.sluice.LogClient;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.TraceContext;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.emulator.Reply;
import dev.sluice.testing.ChildJvm;
import dev.sluice.work.Work;
import dev.sluice.work.WorkLogging;
import io.grpc.Status;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands {@code read} and {@code tail}. */
class ReadTest {
  private static final Duration PATIENCE = Duration.ofSeconds(60);
  private static final TraceContext TRACE = TraceContext.of("1".repeat(32), null, false);

  @AutoClose private final LoggingEmulator emulator = LoggingEmulator.start();

  @AutoClose
  private final LogClient client =
      LogClient.builder("orders").environment(emulator.environment()).flushOnExit(false).build();

  private EntryBuilder entry() {
    return client.logger("t").atInfo();
  }

  private Run run(String... arguments) {
    client.flush().block(PATIENCE);
    return Run.of(emulator.environment(), arguments);
  }

  private static List<String> messages(Run run) {
    return run.out()
        .lines()
        .filter(line -> line.contains("t: "))
        .map(line -> line.replaceFirst(".*t: ", ""))
        .toList();
  }

  private void logRequest() {
    Instant start = Instant.now();
    entry().trace(TRACE).log("inside");
    entry()
        .trace(TRACE)
        .logName("requests")
        .timestamp(start.minusMillis(1))
        .httpRequest(HttpRequestInfo.builder().method("GET").url("/orders").status(200).build())
        .log("request");
  }

  @Test
  void read_printsEachRequestAboveItsEntries() {
    logRequest();
    entry().log("unwanted");

    Run run = run("read", "--", "-unwanted");

    assertThat(run.out())
        .containsPattern("(?m)^\\S+ INFO +GET /orders 200 .*\n    \\S+ INFO +t: inside\n\\z");
    assertThat(run.err()).isEmpty();
    assertThat(run.status()).isZero();
  }

  @Test
  void options_chooseTheRangeTheNumberAndTheParent() {
    for (int hours : new int[] {50, 3, 2, 1}) {
      entry().timestamp(Instant.now().minus(hours, HOURS)).log(hours + "h");
    }
    entry().logName("folders/42/logs/a").log("elsewhere");

    assertThat(messages(run("read", ""))).containsExactly("3h", "2h", "1h");
    assertThat(messages(run("read", "", "--limit=2"))).containsExactly("2h", "1h");
    assertThat(messages(run("read", "", "--since=2001-01-01", "--until=150m")))
        .containsExactly("50h", "3h");
    assertThat(messages(run("read", "", "--parent=folders/42"))).containsExactly("elsewhere");
  }

  @Test
  void loggedText_staysText_inBothFormats() throws IOException {
    String text = "é€ \"a\"\nb\u001b[2J\u009b\u202e\u007f";
    entry().field(text, text).label("k", text).log(text);

    String console = run("read", "").out();
    String json = run("read", "", "--json").out();

    assertThat(console + json).contains("é€").doesNotContainPattern("[\u001b\u009b\u202e\u007f]");
    assertThat(console.lines().filter(line -> !line.startsWith("---"))).hasSize(1);
    assertThat(json).hasLineCount(1);
    JsonNode payload = new ObjectMapper().readTree(json).get("jsonPayload");
    assertThat(payload.get(text).asText()).isEqualTo(text);
  }

  @Test
  void severalServices_areNamed_andWorkHasItsEntries() {
    try (LogClient mailer =
        LogClient.builder("mailer")
            .environment(emulator.environment())
            .flushOnExit(false)
            .build()) {
      entry().field("total", 12345678).field("note", "\"1.0E7").log("paid");
      WorkLogging.of(mailer)
          .run(Work.named("letters"), () -> mailer.logger("t").atInfo().log("sent"));
    }

    assertThat(run("read", "").out())
        .containsPattern("INFO +\\[orders] t: paid .* total=12345678\n")
        .containsPattern(
            "\\[mailer] work letters completed \\d+ ms .*\n    .*\\[mailer] t: sent\n");
    assertThat(run("read", "paid", "--json").out())
        .contains("\"total\":12345678", "\"note\":\"\\\"1.0E7\"");
  }

  @Test
  void exception_showsItsRootCause_andHowToSeeAll() {
    Exception failure = new Exception("outer", new Exception("middle", new IOException("root")));
    client.logger("t").atError().cause(failure).log("failed");

    assertThat(run("read", "").out())
        .contains("| java.lang.Exception: outer", "| Caused by: java.io.IOException: root")
        .containsOnlyOnce("more lines (--stack-traces prints all)")
        .doesNotContain("middle");
    assertThat(run("read", "", "--stack-traces").out())
        .contains("outer", "middle", "root")
        .doesNotContain("more lines");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                              | subcommand
          doktor                          | doctor
          read                            | FILTER
          read a b                        | 'b'
          read severity>=                 | INVALID_ARGUMENT
          read severity>=WARN             | Did you mean WARNING?
          tail severity>=                 | INVALID_ARGUMENT
          read caf\uFFFD                  | LC_ALL
          read a --since=soon             | --since must
          read a --since=1h --until=2h    | not be after
          read a --limit=0                | --limit must
          tail a --parent=folders/1 --parent=folders/2 | only one project
          tail a --parent=demo            | projects/ID
          volume --price-per-gib=-1       | --price-per-gib must
          volume severity>= --file=a      | Invalid filter
          volume --file=a --project=b     | cannot be combined
          doctor --wait=5                 | --wait must
          doctor --endpoint=nowhere       | host:port
          doctor --trusted-certificates=? | cannot be read
          """)
  void badUsage_endsWithStatusTwo_andPrintsOnlyToStandardError(String line, String complaint) {
    Run run = run(line.isEmpty() ? new String[0] : line.split(" "));

    assertThat(run.err()).startsWith("sluice: ").contains(complaint);
    assertThat(run.out()).isEmpty();
    assertThat(run.status()).isEqualTo(2);
  }

  @Test
  void failureOnALaterPage_comesAfterTheEntriesSoFar() {
    for (int i = 0; i < 1001; i++) {
      entry().trace(TRACE).log("held");
    }
    emulator.replyToNextReads(Reply.normally(), Reply.fail(Status.PERMISSION_DENIED));

    Run run = run("read", "");

    assertThat(messages(run)).hasSize(1000);
    assertThat(run.err()).hasLineCount(1).contains(emulator.endpoint(), "roles/logging.viewer");
    assertThat(run.status()).isEqualTo(1);
  }

  @Test
  void fullDisk_isAFailure() {
    entry().deliver("a").block(PATIENCE);
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int next) throws IOException {
            throw new IOException("No space left on device");
          }
        };

    assertThat(Main.run(new String[] {"read", ""}, emulator.environment(), full, err)).isEqualTo(1);
    assertThat(err.toString(UTF_8)).contains("No space left");
  }

  @Test
  void closedPipe_endsTheProcessQuietly_andFetchesNoFurtherPage() throws Exception {
    for (int i = 0; i < 3000; i++) {
      entry().log("é");
    }
    client.flush().block(PATIENCE);
    ProcessBuilder command =
        new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "read",
            "--json",
            "");
    command.environment().clear();
    command.environment().putAll(emulator.environment());
    Process process = command.start();
    try {
      try (BufferedReader out = process.inputReader(UTF_8)) {
        assertThat(out.readLine()).contains("é");
      }

      assertThat(process.waitFor(PATIENCE.toSeconds(), SECONDS)).isTrue();
      assertThat(process.getErrorStream()).isEmpty();
      assertThat(process.exitValue()).isZero();
      assertThat(emulator.reads()).hasSize(1);
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void tail_printsRequestsAsTheyEnd_andGoesOnAfterTheStreamHas() throws InterruptedException {
    try (ChildJvm child = ChildJvm.start(Main.class, emulator.environment(), "tail", "")) {
      await().atMost(PATIENCE).until(() -> emulator.openTails() == 1);

      logRequest();
      assertThat(child.readLine()).contains("GET /orders 200");
      assertThat(child.readLine()).matches("    .*t: inside");

      emulator.endTails(Status.OUT_OF_RANGE);
      entry().log("later");
      assertThat(child.readLine()).endsWith("t: later");
      assertThat(child.errors()).isEmpty();
    }
  }
}
