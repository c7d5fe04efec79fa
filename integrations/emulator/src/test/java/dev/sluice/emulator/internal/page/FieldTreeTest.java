package dev.sluice.emulator.internal.page;

import static dev.sluice.emulator.internal.page.Entries.request;
import static dev.sluice.emulator.internal.page.Entries.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.api.MonitoredResource;
import com.google.cloud.audit.AuditLog;
import com.google.logging.v2.LogEntry;
import com.google.logging.v2.LogEntryOperation;
import com.google.logging.v2.LogEntrySourceLocation;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.ListValue;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.query.Query;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class FieldTreeTest {
  private static final LogEntry BLANK = LogEntry.getDefaultInstance();

  static Stream<String> awkwardTexts() {
    return Stream.of(
        "",
        " a ",
        "a.b",
        "a\"b",
        "a\\",
        "\\n",
        "a\tb",
        "a\nb",
        "\r\na",
        "-- a",
        "AND",
        "NULL_VALUE",
        "*",
        "7",
        "é😀",
        "a" + "😀".repeat(20_000));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("awkwardTexts")
  void filterOfAnyText_findsItsEntry(String text) {
    String key = Payloads.start(text, 9);
    assertEachFilterFindsOnly(
        json(key, Value.newBuilder().setStringValue(text)).putLabels(key, text));
  }

  @Test
  void filterOfAnyOtherJsonValue_findsItsEntry() {
    ListValue.Builder list = ListValue.newBuilder();
    DoubleStream.of(0, -7, 39.9, 1e-9, 1e17, -1.5e300)
        .forEach(number -> list.addValuesBuilder().setNumberValue(number));
    list.addValuesBuilder().setBoolValue(false);
    list.addValuesBuilder().setNullValue(NullValue.NULL_VALUE);
    list.addValuesBuilder()
        .setStructValue(json("in", Value.newBuilder().setNumberValue(1)).getJsonPayload());

    assertEachFilterFindsOnly(json("items", Value.newBuilder().setListValue(list)));
  }

  @Test
  void filterOfEachFieldOfTheEntry_findsIt() {
    LogEntry.Builder entry =
        request(1234, "t", 500)
            .setInsertId("i")
            .setTraceSampled(true)
            .setResource(
                MonitoredResource.newBuilder().setType("global").putLabels("project_id", "p"))
            .setOperation(LogEntryOperation.newBuilder().setId("o").setFirst(true))
            .setSourceLocation(LogEntrySourceLocation.newBuilder().setLine(7));

    assertEachFilterFindsOnly(entry);
    assertThat(leaves(entry))
        .extracting(Field::filter)
        .startsWith(
            "httpRequest.requestUrl=\"/t\"",
            "httpRequest.status=500",
            "httpRequest.latency=\"0.0485s\"")
        .contains("severity=INFO", "timestamp=\"1970-01-01T00:00:01.234Z\"");
  }

  @Test
  void valuesThatJsonLacks_areShownAsText() {
    Any unknown =
        Any.newBuilder().setTypeUrl("a/b.C").setValue(ByteString.copyFromUtf8("hi")).build();
    Any audit = Any.pack(AuditLog.newBuilder().setMethodName("Delete").build());

    assertThat(leaves(json("ratio", Value.newBuilder().setNumberValue(Double.NaN))))
        .containsExactly(new Field("ratio", Field.Kind.STRING, "NaN", null, List.of()));
    assertThat(leaves(BLANK.toBuilder().setProtoPayload(unknown)))
        .extracting(Field::value)
        .containsExactly("a/b.C", "aGk=");
    assertThat(leaves(BLANK.toBuilder().setProtoPayload(audit)))
        .extracting(Field::value)
        .endsWith("Delete");
    assertThat(leaves(text(0, "").setSeverityValue(7))).extracting(Field::value).contains("7");
  }

  private static void assertEachFilterFindsOnly(LogEntry.Builder entry) {
    assertThat(leaves(entry))
        .isNotEmpty()
        .allSatisfy(
            leaf -> {
              assertThat(leaf.filter()).isNotNull();
              assertThat(Query.parse(leaf.filter())).accepts(entry.build()).rejects(BLANK);
              assertThat(Query.parse("-" + leaf.filter())).accepts(BLANK).rejects(entry.build());
            });
  }

  private static LogEntry.Builder json(String key, Value.Builder value) {
    return LogEntry.newBuilder().setJsonPayload(Struct.newBuilder().putFields(key, value.build()));
  }

  private static List<Field> leaves(LogEntry.Builder entry) {
    return leaves(FieldTree.of(entry.build())).toList();
  }

  private static Stream<Field> leaves(List<Field> fields) {
    return fields.stream()
        .flatMap(field -> field.children().isEmpty() ? Stream.of(field) : leaves(field.children()));
  }
}
