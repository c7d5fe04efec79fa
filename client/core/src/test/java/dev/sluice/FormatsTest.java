package dev.sluice;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.context.HttpRequestInfo;
import dev.sluice.context.Operation;
import dev.sluice.context.TraceContext;
import dev.sluice.internal.config.Environment;
import dev.sluice.internal.entry.TestEntries;
import dev.sluice.internal.format.Formats;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineBuffer;
import dev.sluice.internal.transport.LineFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FormatsTest {
  private static final String G = "logging.googleapis.com/";
  private static final String FORGERY = "a\nb\r\u001b[2J\u2028\u0085\u202e\u009b\"}";
  private static final TraceContext TRACE =
      TraceContext.of("4bf92f3577b34da6a3ce929d0e0e4736", "00f067aa0ba902b7", true);
  private static final Instant TIME = Instant.parse("2026-01-02T03:04:05.123456789Z");
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .enable(com.fasterxml.jackson.core.JsonParser.Feature.STRICT_DUPLICATE_DETECTION);

  @TempDir Path folder;

  static Stream<Format> jsonFormats() {
    return Stream.of(
        Format.google(),
        Format.fluentBit(),
        Format.opsAgent(),
        Format.bunyan(),
        Format.pino(),
        Format.cloudWatch());
  }

  static Stream<Format> allFormats() {
    return Stream.concat(
        jsonFormats(), Stream.of(Format.console(), Format.of(EntryView::toString)));
  }

  static Stream<Arguments> spellings() {
    return Stream.of(
        arguments(Format.google(), "severity", "httpRequest", G + "trace_sampled"),
        arguments(Format.fluentBit(), G + "severity", G + "http_request", G + "traceSampled"),
        arguments(Format.opsAgent(), G + "severity", G + "httpRequest", G + "traceSampled"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void google_hasEachAgentsKeys_inAnyLocale(
      Format format, String severity, String request, String sampled) throws IOException {
    Locale locale = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    JsonNode line;
    try {
      line =
          json(
              format,
              log ->
                  log.atTrace()
                      .timestamp(TIME)
                      .trace(TRACE)
                      .insertId("i-1")
                      .label("tenant", "acme")
                      .field("total", 1.5)
                      .httpRequest(
                          HttpRequestInfo.builder()
                              .status(200)
                              .responseBytes(12)
                              .latency(Duration.ofNanos(1_500_000))
                              .build())
                      .operation(Operation.of("o-1", "checkout").asFirst())
                      .sourceLocation(new SourceLocation("A.java", 7, "A.run"))
                      .log("accepted"));
    } finally {
      Locale.setDefault(locale);
    }

    assertThat(line)
        .isEqualTo(
            JSON.readTree(
                """
        {"%s": "DEBUG", "message": "accepted", "topic": "checkout", "total": 1.5,
         "timestamp": {"seconds": 1767323045, "nanos": 123456789},
         "%s": {"status": 200, "responseSize": "12", "latency": "0.001500s"}, "%s": true,
         "G/trace": "projects/demo/traces/4bf92f3577b34da6a3ce929d0e0e4736",
         "G/spanId": "00f067aa0ba902b7", "G/insertId": "i-1", "G/labels": {"tenant": "acme"},
         "G/operation": {"id": "o-1", "producer": "checkout", "first": true},
         "G/sourceLocation": {"file": "A.java", "line": "7", "function": "A.run"}}
        """
                    .formatted(severity, request, sampled)
                    .replace("G/", G)));
  }

  static Stream<Arguments> dialects() {
    String bunyan = "\"v\": 0, \"time\": \"2026-01-02T03:04:05.123Z\"";
    return Stream.of(
        arguments(Format.bunyan(), bunyan, "name"),
        arguments(Format.cloudWatch(), bunyan + ", \"severity\": \"WARN\"", "name"),
        arguments(Format.pino(), "\"time\": 1767323045123", "type"));
  }

  @ParameterizedTest
  @MethodSource("dialects")
  void nodeFormats_haveTheirRequiredKeys(Format format, String own, String errorType)
      throws IOException {
    Exception error = new IOException("disk: full");
    error.setStackTrace(new StackTraceElement[] {new StackTraceElement("A", "run", "A.java", 7)});

    JsonNode line = json(format, log -> log.atWarning().timestamp(TIME).cause(error).log("slow"));

    assertThat(line)
        .isEqualTo(
            JSON.readTree(
                """
        {%s, "level": 40, "name": "orders", "hostname": "web-1", "pid": %d, "msg": "slow",
         "topic": "checkout", "serviceContext": {"service": "orders"},
         "err": {"%s": "java.io.IOException", "message": "disk: full",
                 "stack": "java.io.IOException: disk: full\\n\\tat A.run(A.java:7)"}}
        """
                    .formatted(own, ProcessHandle.current().pid(), errorType)));
  }

  @ParameterizedTest
  @MethodSource("jsonFormats")
  void usersField_neverReplacesAKeyOfTheFormat(Format format) throws IOException {
    UnaryOperator<EntryBuilder> full =
        entry ->
            entry
                .timestamp(TIME)
                .trace(TRACE)
                .insertId("i")
                .label("a", "b")
                .httpRequest(HttpRequestInfo.builder().build())
                .operation(Operation.of("o", "p"))
                .sourceLocation(new SourceLocation("f", 1, "g"));
    JsonNode plain = json(format, log -> full.apply(log.atInfo()).log("ours"));

    JsonNode crowded =
        json(
            format,
            log -> {
              EntryBuilder entry = full.apply(log.atInfo());
              plain.fieldNames().forEachRemaining(key -> entry.field(key, "theirs"));
              entry.log("ours");
            });

    plain
        .fieldNames()
        .forEachRemaining(
            key -> {
              assertThat(crowded.get(key)).isEqualTo(plain.get(key));
              assertThat(crowded.path(key + "_").asText()).as(key).isEqualTo("theirs");
            });
  }

  @ParameterizedTest
  @MethodSource("allFormats")
  void text_canNeitherStartALineNorSteerATerminal(Format format) throws IOException {
    String text =
        text(
            format,
            log ->
                log.withScope(FORGERY)
                    .atInfo()
                    .field(FORGERY, Map.of(FORGERY, FORGERY))
                    .label(FORGERY, FORGERY)
                    .httpRequest(HttpRequestInfo.builder().url(FORGERY).build())
                    .sourceLocation(new SourceLocation(FORGERY, 1, FORGERY))
                    .log(FORGERY));

    assertThat(text).matches("[ -~]+\n");
  }

  @Test
  void json_givesTextBackAsItWas() throws IOException {
    assertThat(
            json(Format.google(), log -> log.atInfo().log(FORGERY + "😀\ud800"))
                .get("message")
                .asText())
        .isEqualTo(FORGERY + "😀\ufffd");
  }

  @Test
  void google_keepsALineUnderCloudRunsLimit_howeverItIsEscaped() throws IOException {
    String line =
        text(
            Format.google(),
            log -> log.atError().trace(TRACE).field("small", 1).log("\u0001".repeat(500_000)));

    assertThat(line).hasSizeBetween(50_000, 99_999);
    assertThat(JSON.readTree(line).get("small").asInt()).isEqualTo(1);
  }

  @Test
  void console_isOneLine_withTheStackBehindAMargin() throws IOException {
    String text =
        text(
            Format.console(),
            log ->
                log.withScope("tax")
                    .atWarning()
                    .field("id", 7)
                    .field("who", "Ada L")
                    .cause(new Exception("a\nforged"))
                    .log("slow"));

    assertThat(text.lines().findFirst().orElseThrow())
        .matches("\\d\\d:\\d\\d:\\d\\d\\.\\d{3} WARNING checkout/tax: slow id=7 who=\"Ada L\"");
    assertThat(text.lines().skip(1))
        .hasSizeGreaterThan(2)
        .allMatch(line -> line.startsWith("    | "));
  }

  @ParameterizedTest
  @CsvSource({"true,'',true", "true,1,false", "false,'',false"})
  void colour_needsATerminal_andNoVeto(boolean terminal, String noColor, boolean coloured)
      throws IOException {
    ClientIdentity client =
        new ClientIdentity("orders", "orders", new Environment(Map.of("NO_COLOR", noColor)), null);
    LineBuffer out = new LineBuffer();

    Formats.BY_TERMINAL
        .create(new Host(client), terminal)
        .write(TestEntries.of(0, Severity.INFO, TIME, "t", "m"), out);

    String line = new String(out.array(), 0, out.size(), UTF_8);
    assertThat(line.contains("\u001b[")).isEqualTo(coloured);
    assertThat(line.startsWith("{")).isEqualTo(!terminal);
  }

  @Test
  void ownFormat_thatThrows_costsOnlyThatEntry() throws IOException {
    String text =
        text(
            Format.of(entry -> "#" + Integer.parseInt(entry.message())),
            log -> Stream.of("1", "x", "3").forEach(log.atInfo()::log));

    assertThat(text).isEqualTo("#1\n#3\n");
  }

  private JsonNode json(Format format, Consumer<ReactiveLogger> calls) throws IOException {
    return JSON.readTree(text(format, calls));
  }

  private String text(Format format, Consumer<ReactiveLogger> calls) throws IOException {
    Path file = Files.createTempFile(folder, "out", ".log");
    try (LogClient client =
        Recorder.builder(Map.of("GOOGLE_CLOUD_PROJECT", "demo", "HOSTNAME", "web-1"))
            .shutdownTimeout(Duration.ofSeconds(30))
            .level(Severity.TRACE)
            .destination(Destination.file(file, format))
            .build()) {
      calls.accept(client.logger("checkout"));
    }
    return Files.readString(file);
  }

  private record Host(ClientIdentity client) implements LineFormat.Host {
    @Override
    public boolean isInHurry() {
      return false;
    }
  }

  @Test
  void valueThatRepeatsAndThenChanges_isAlwaysWrittenAsItself(@TempDir Path folder)
      throws IOException {
    List<String> values =
        Stream.of("a \"b\" \\", "c", "\u2028\u007f", "d".repeat(200), "c")
            .flatMap(value -> Collections.nCopies(8, value).stream())
            .toList();
    Path file = folder.resolve("app.log");
    try (LogClient client =
        Recorder.builder(Map.of()).destination(Destination.file(file, Format.google())).build()) {
      values.forEach(value -> client.logger("t").atInfo().field("value", value).log("repeat"));
    }

    List<String> read = new ArrayList<>();
    for (String line : Files.readAllLines(file)) {
      assertThat(line).doesNotContain("\u2028", "\u007f");
      read.add(new ObjectMapper().readTree(line).get("value").asText());
    }
    assertThat(read).isEqualTo(values);
  }

  @Test
  void console_followsTheStreamsCharset_andJsonStaysUtf8() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    PrintStream original = System.out;
    System.setOut(new PrintStream(bytes, true, ISO_8859_1));
    try (LogClient client =
        Recorder.builder(Map.of())
            .destination(Destination.stdout(Format.console()))
            .destination(Destination.stdout(Format.google()))
            .build()) {
      client.logger("t").atInfo().log("Größe");
    } finally {
      System.setOut(original);
    }

    assertThat(bytes.toString(ISO_8859_1)).contains("t: Größe");
    assertThat(bytes.toString(UTF_8)).contains("\"Größe\"");
  }
}
