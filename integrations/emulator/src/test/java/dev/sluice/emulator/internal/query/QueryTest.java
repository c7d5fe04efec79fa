package dev.sluice.emulator.internal.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Duration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class QueryTest {
  static Stream<Arguments> matches() throws IOException {
    return table("matches.txt", " +");
  }

  static Stream<Arguments> refusals() throws IOException {
    return table("refusals.txt", " \\| ");
  }

  private static Stream<Arguments> table(String file, String separator) throws IOException {
    return Files.readAllLines(Path.of("src/test/resources", file)).stream()
        .filter(line -> !line.isEmpty() && !line.startsWith("#"))
        .map(line -> Arguments.of((Object[]) line.split(separator, 2)));
  }

  private static String idsMatching(String filter) {
    return Samples.ENTRIES.stream()
        .filter(Query.parse(filter))
        .map(LogEntry::getInsertId)
        .collect(joining());
  }

  private static void assertRefused(String filter, int position, String message) {
    assertThatExceptionOfType(QueryException.class)
        .as(filter)
        .isThrownBy(() -> Query.parse(filter))
        .withMessageContaining(message)
        .extracting(QueryException::position)
        .isEqualTo(position);
  }

  @ParameterizedTest
  @MethodSource("matches")
  void filter_matchesAsDocumented(String ids, String filter) {
    assertThat(idsMatching(filter)).as(filter).isEqualTo(ids.replace(".", ""));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void wrongFilter_isRefusedAtItsFault(String message, String marked) {
    assertRefused(marked.replace("‸", ""), marked.indexOf('‸'), message);
  }

  @Test
  void comment_endsWithItsLine() {
    assertThat(idsMatching("red -- \"unclosed (\r\n\tblue\n--green")).isEqualTo("C");
  }

  @Test
  void length_isBoundedInCharactersWithComments() {
    assertThat(idsMatching("--" + "😀".repeat(19_998))).isEqualTo("ABCD");
    assertRefused("--" + "x".repeat(19_999), 20_000, "at most 20000 characters");
  }

  @Test
  void nesting_isBounded() {
    assertThat(idsMatching("(".repeat(64) + "green" + ")".repeat(64))).isEqualTo("A");
    assertRefused("(".repeat(10_000), 64, "at most 64 deep");
    assertRefused("cast(".repeat(3000), 64 * 5 + 4, "at most 64 deep");
    assertRefused("trace=~\"" + "(".repeat(65) + ")".repeat(65) + "\"", 7, "nest 64 deep");
  }

  @Test
  void longFlatFilters_needNoDeepStack() {
    assertThat(idsMatching("e ".repeat(9990) + "green")).isEqualTo("A");
    assertThat(idsMatching("NOT ".repeat(4990) + "green")).isEqualTo("A");
    assertThat(idsMatching("textPayload=~\"" + "x?".repeat(1990) + "green\"")).isEqualTo("A");
    assertThat(idsMatching("textPayload=~\"" + "\\b".repeat(3990) + "green\"")).isEqualTo("A");
    assertThat(idsMatching("textPayload=~\"x{0,1000}y{0,1000}green\"")).isEqualTo("A");
    assertThat(idsMatching("textPayload=~\"[" + "T".repeat(19_000) + "]\"")).isEqualTo("A");
  }

  @Test
  void everyDeclaredField_canBeAskedFor() {
    assertThat(paths("", LogEntry.getDescriptor()))
        .contains("httpRequest.cacheHit", "split.uid")
        .allSatisfy(path -> assertThat(idsMatching(path + ":* OR -" + path + ":*")).hasSize(4));
  }

  private static Stream<String> paths(String prefix, Descriptor message) {
    return message.getFields().stream()
        .flatMap(
            field ->
                field.getJavaType() == FieldDescriptor.JavaType.MESSAGE
                        && !field.isMapField()
                        && !field.getMessageType().getFullName().startsWith("google.protobuf.")
                    ? paths(prefix + field.getJsonName() + ".", field.getMessageType())
                    : Stream.of(prefix + field.getJsonName()));
  }

  @Test
  void fuzzTarget_holdsForMutationsOfEachExample() throws IOException {
    List<String> words =
        Files.readAllLines(Path.of("src/test/resources/query.dict")).stream()
            .map(line -> line.substring(1, line.length() - 1))
            .map(word -> word.equals("\\x0a") ? "\n" : word.translateEscapes())
            .toList();
    Random random = new Random(13);
    for (Arguments example : matches().toList()) {
      for (int round = 0; round < 20; round++) {
        StringBuilder input = new StringBuilder((String) example.get()[1]);
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
          int at = random.nextInt(input.length() + 1);
          input.replace(at, at + random.nextInt(3), words.get(random.nextInt(words.size())));
        }
        QueryFuzzTarget.fuzzerTestOneInput(input.toString().getBytes(UTF_8));
      }
    }
  }

  @Test
  void sample_picksItsFractionAndAlwaysTheSameEntries() {
    List<LogEntry> entries =
        IntStream.range(0, 10_000)
            .mapToObj(i -> LogEntry.newBuilder().setInsertId("id-" + i).build())
            .toList();

    List<LogEntry> quarter = entries.stream().filter(Query.parse("sample(insertId,.25)")).toList();

    assertThat(quarter).hasSizeBetween(2350, 2650).allMatch(Query.parse("sample(insertId, 0.3)"));
  }

  @Test
  void latencyBeyondAnyDuration_isStillCompared() {
    Duration longest = Duration.newBuilder().setSeconds(Long.MAX_VALUE).setNanos(2 << 29).build();
    LogEntry entry =
        LogEntry.newBuilder().setHttpRequest(HttpRequest.newBuilder().setLatency(longest)).build();

    assertThat(entry).matches(Query.parse("httpRequest.latency>1h"));
  }
}
