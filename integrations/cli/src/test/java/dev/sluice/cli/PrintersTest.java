package dev.sluice.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.cloud.audit.AuditLog;
import com.google.iam.v1.logging.AuditData;
import com.google.logging.type.HttpRequest;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.util.Durations;
import com.google.protobuf.util.Structs;
import com.google.protobuf.util.Timestamps;
import com.google.protobuf.util.Values;
import com.google.rpc.ErrorInfo;
import com.google.rpc.Help;
import dev.sluice.emulator.internal.Transcript;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;

class PrintersTest {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final Printer list =
      new ListPrinter(new Transcript(false, ""), new Output(bytes), LocalDate.EPOCH);

  private static LogEntry.Builder at(long millis) {
    return LogEntry.newBuilder()
        .setTimestamp(Timestamps.fromMillis(millis))
        .setTextPayload("at " + millis);
  }

  private List<String> lines() {
    return bytes.toString(UTF_8).lines().toList();
  }

  private JsonNode json(LogEntry.Builder entry) throws IOException {
    bytes.reset();
    new JsonPrinter(new Output(bytes)).add(entry.build());
    return new ObjectMapper().readTree(bytes.toByteArray());
  }

  @Test
  void slowRequest_keepsItsEntries_whileOthersArePrinted() {
    list.add(
        at(0)
            .setLogName("requests")
            .setTrace("slow")
            .setHttpRequest(
                HttpRequest.newBuilder()
                    .setRequestUrl("/slow")
                    .setLatency(Durations.fromSeconds(5)))
            .build());
    for (int millis = 1; millis < 3000; millis++) {
      list.add(at(millis).build());
    }
    assertThat(lines()).hasSize(2999);

    list.add(at(4000).setTrace("slow").build());
    list.add(at(7000).build());
    list.tick();

    assertThat(lines().get(2999)).contains("/slow");
    assertThat(lines().get(3000)).matches("    .*at 4000");
  }

  @Test
  void traceThatNeverEnds_isNotHeldWithoutBound() {
    for (int millis = 0; millis < 10_000; millis++) {
      list.add(at(millis).setTrace("endless").build());
    }

    assertThat(lines()).hasSize(10_000);
  }

  @Test
  void otherDateThanToday_getsALine() {
    list.add(at(-1).build());
    list.add(at(0).build());
    list.add(at(1).build());
    list.flush();

    assertThat(lines()).hasSize(5);
    assertThat(lines().get(0)).isEqualTo("--- 1969-12-31 UTC");
    assertThat(lines().get(2)).isEqualTo("--- 1970-01-01 UTC");
  }

  @Test
  void auditLog_isSpeltOut() throws IOException {
    Any audit = Any.pack(AuditLog.newBuilder().setMethodName("Delete").build());

    assertThat(json(at(0).setProtoPayload(audit)).at("/protoPayload/methodName").asText())
        .isEqualTo("Delete");
  }

  @Test
  void iamsServiceData_andErrorDetails_areSpeltOut() throws IOException {
    AuditData.Builder iam = AuditData.newBuilder();
    iam.getPolicyDeltaBuilder().addBindingDeltasBuilder().setRole("roles/owner");
    AuditLog.Builder audit = AuditLog.newBuilder().setServiceData(Any.pack(iam.build()));
    audit.getStatusBuilder().addDetails(Any.pack(ErrorInfo.newBuilder().setReason("NO").build()));

    JsonNode payload = json(at(0).setProtoPayload(Any.pack(audit.build()))).get("protoPayload");

    assertThat(payload.at("/serviceData/policyDelta/bindingDeltas/0/role").asText())
        .isEqualTo("roles/owner");
    assertThat(payload.at("/status/details/0/reason").asText()).isEqualTo("NO");
  }

  @Test
  void unknownPartsOfAnAuditLog_areEncodedAlone() throws IOException {
    Any unknown =
        Any.newBuilder().setTypeUrl("a/b.\"C").setValue(ByteString.copyFromUtf8("hi")).build();
    AuditLog.Builder audit = AuditLog.newBuilder().setMethodName("Query").setServiceData(unknown);
    audit.getStatusBuilder().addDetails(unknown).addDetails(Any.pack(Help.getDefaultInstance()));

    assertThat(json(at(0).setProtoPayload(Any.pack(audit.build()))).get("protoPayload"))
        .isEqualTo(
            new ObjectMapper()
                .readTree(
                    """
                    {"@type": "type.googleapis.com/google.cloud.audit.AuditLog",
                     "methodName": "Query",
                     "serviceData": {"@type": "a/b.\\"C", "base64": "aGk="},
                     "status": {"details": [{"@type": "a/b.\\"C", "base64": "aGk="},
                                            {"@type": "type.googleapis.com/google.rpc.Help"}]}}
                    """));
  }

  @Test
  void payloadWithoutAJsonForm_isEncoded_andTheRestIsKept() throws IOException {
    Any unknown =
        Any.newBuilder().setTypeUrl("a/b.C").setValue(ByteString.copyFromUtf8("hi")).build();

    assertThat(json(at(0).setProtoPayload(unknown)))
        .hasToString(
            "{\"protoPayload\":{\"@type\":\"a/b.C\",\"base64\":\"aGk=\"},\"timestamp\":\"1970-01-01T00:00:00Z\"}");
    assertThat(
            json(at(0).setJsonPayload(Structs.of("n", Values.of(Double.NaN))))
                .at("/jsonPayload/base64")
                .asText())
        .isNotEmpty();
  }
}
