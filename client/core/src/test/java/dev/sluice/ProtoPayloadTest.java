package dev.sluice;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.Any;
import com.google.protobuf.Api;
import com.google.protobuf.ByteString;
import com.google.protobuf.Method;
import com.google.protobuf.Option;
import com.google.protobuf.Timestamp;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProtoPayloadTest {
  private static final Api API =
      Api.newBuilder()
          .setName("ann@example.com")
          .setVersion("v1")
          .addMethods(Method.newBuilder().setName("find").setRequestStreaming(true))
          .build();
  private static final Any UNKNOWN =
      Any.newBuilder().setTypeUrl("types.test/shop.Order").setValue(API.toByteString()).build();

  @RegisterExtension final Recorder recorder = new Recorder();

  private Map<String, Object> fieldsOf(Any payload, Redaction redaction) {
    recorder.logger(b -> b.redaction(redaction)).atInfo().protoPayload(payload).log("called");
    return recorder.only().fields();
  }

  @Test
  void typeThatTheServiceRefuses_goesAsJson_besideTheCallsOwnFields() {
    recorder.logger().atInfo().field("version", 2).protoPayload(Any.pack(API)).log("called");

    EntryView entry = recorder.only();
    assertThat(entry.message()).isEqualTo("called");
    assertThat(entry.labels()).isEmpty();
    assertThat(entry.fields())
        .isEqualTo(
            Map.of(
                "@type",
                "type.googleapis.com/google.protobuf.Api",
                "name",
                "ann@example.com",
                "version",
                "v1",
                "methods",
                List.of(Map.of("name", "find", "requestStreaming", true)),
                "version_",
                2L));
  }

  @Test
  void asJson_itIsRedacted() {
    assertThat(fieldsOf(Any.pack(API), Redaction.none().keys("version").patterns(Sensitive.EMAIL)))
        .containsEntry("name", "REDACTED")
        .containsEntry("version", "REDACTED");
  }

  @Test
  void nestedAny_isUnpackedToo() {
    Option option =
        Option.newBuilder()
            .setValue(Any.pack(Timestamp.newBuilder().setSeconds(1).build()))
            .build();

    assertThat(fieldsOf(Any.pack(option), Redaction.none()))
        .containsEntry(
            "value",
            Map.of(
                "@type",
                "type.googleapis.com/google.protobuf.Timestamp",
                "value",
                "1970-01-01T00:00:01Z"));
  }

  @Test
  void unknownType_arrivesByFieldNumber_underThePatterns() {
    assertThat(fieldsOf(UNKNOWN, Redaction.none().patterns(Sensitive.EMAIL)))
        .isEqualTo(
            Map.of(
                "@type",
                "types.test/shop.Order",
                "value",
                Map.of("1", "REDACTED", "2", Map.of("1", "find", "3", 1L), "4", "v1")));
  }

  @Test
  void unknownType_isHiddenWhereKeysAre_sinceItsFieldsHaveNoNames() {
    assertThat(fieldsOf(UNKNOWN, Redaction.none().keys("name")).toString())
        .contains("shop.Order", "hidden")
        .doesNotContain("ann@");
  }

  @Test
  void textInAMessageThatIsCutShort_isStillRedacted() {
    Any cut =
        UNKNOWN.toBuilder()
            .setValue(
                UNKNOWN.getValue().substring(0, 22).concat(ByteString.copyFrom(new byte[] {-1})))
            .build();

    assertThat((String) fieldsOf(cut, Redaction.none().patterns(Sensitive.EMAIL)).get("value"))
        .contains("REDACTED");
  }

  @Test
  void bytesThatAreNoMessage_arriveAsBase64() {
    Any garbled =
        Any.pack(API).toBuilder().setValue(ByteString.copyFrom(new byte[] {-1, -1, -1})).build();

    assertThat(fieldsOf(garbled, Redaction.none())).containsEntry("value", "////");
  }
}
