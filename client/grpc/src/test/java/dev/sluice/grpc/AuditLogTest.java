package dev.sluice.grpc;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.cloud.audit.AuditLog;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.StringValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.sluice.LogClient;
import dev.sluice.emulator.LoggingEmulator;
import dev.sluice.redact.Redaction;
import dev.sluice.redact.Sensitive;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class AuditLogTest {
  @Test
  void protoPayload_isRedactedFieldByField() throws IOException {
    Struct request =
        Struct.newBuilder()
            .putFields("password", Value.newBuilder().setNumberValue(1234).build())
            .putFields("page", Value.newBuilder().setNumberValue(2).build())
            .build();
    AuditLog.Builder audit =
        AuditLog.newBuilder().setMethodName("login").setResourceName("r").setRequest(request);
    audit.getAuthenticationInfoBuilder().setPrincipalEmail("ann@example.com");
    audit.getStatusBuilder().addDetails(Any.pack(StringValue.of("password=hunter2")));

    List<LogEntry> entries;
    try (LoggingEmulator emulator = LoggingEmulator.start()) {
      try (LogClient client =
          LogClient.builder("audit")
              .environment(emulator.environment())
              .redaction(
                  Redaction.none().keys("password", "resourceName").patterns(Sensitive.EMAIL))
              .build()) {
        client.logger("t").atInfo().protoPayload(Any.pack(audit.build())).log("");
      }
      entries = emulator.entries();
    }

    audit.setResourceName("REDACTED");
    audit
        .getRequestBuilder()
        .putFields("password", Value.newBuilder().setStringValue("REDACTED").build());
    audit.getAuthenticationInfoBuilder().setPrincipalEmail("REDACTED");
    audit.getStatusBuilder().setDetails(0, Any.pack(StringValue.of("password=REDACTED")));
    assertThat(entries.get(0).getProtoPayload().unpack(AuditLog.class)).isEqualTo(audit.build());
  }
}
