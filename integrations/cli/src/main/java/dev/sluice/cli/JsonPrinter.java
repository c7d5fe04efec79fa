package dev.sluice.cli;

import com.google.cloud.audit.AuditLog;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Struct;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Structs;
import com.google.protobuf.util.Values;
import dev.sluice.internal.value.Text;
import java.io.UncheckedIOException;
import java.util.Base64;

/** Prints each entry as a line in the JSON of the service's REST API. */
final class JsonPrinter implements Printer {
  private static final JsonFormat.Printer JSON =
      JsonFormat.printer()
          .omittingInsignificantWhitespace()
          .usingTypeRegistry(
              JsonFormat.TypeRegistry.newBuilder().add(AuditLog.getDescriptor()).build());

  private final Output output;

  JsonPrinter(Output output) {
    this.output = output;
  }

  /** JSON may hold more raw characters than a terminal should get, and the escapes are the same. */
  @Override
  public void add(LogEntry entry) {
    output.print(Text.printable(jsonOf(entry)) + "\n");
  }

  private static String jsonOf(LogEntry entry) {
    try {
      return JSON.print(entry);
    } catch (InvalidProtocolBufferException | IllegalArgumentException noJsonForm) {
      return withEncodedPayload(entry);
    }
  }

  /** For a payload of a type that is not known here, or with a number that JSON lacks. */
  private static String withEncodedPayload(LogEntry entry) {
    boolean proto = entry.hasProtoPayload();
    String type =
        proto
            ? entry.getProtoPayload().getTypeUrl()
            : "type.googleapis.com/" + Struct.getDescriptor().getFullName();
    byte[] bytes =
        proto
            ? entry.getProtoPayload().getValue().toByteArray()
            : entry.getJsonPayload().toByteArray();
    Struct encoded =
        Structs.of(
            "@type",
            Values.of(type),
            "base64",
            Values.of(Base64.getEncoder().encodeToString(bytes)));
    try {
      String rest = JSON.print(entry.toBuilder().clearPayload());
      return "{\"%s\":%s,%s"
          .formatted(
              proto ? "protoPayload" : "jsonPayload", JSON.print(encoded), rest.substring(1));
    } catch (InvalidProtocolBufferException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }
}
