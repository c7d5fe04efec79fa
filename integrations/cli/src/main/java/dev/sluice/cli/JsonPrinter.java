package dev.sluice.cli;

import static java.util.stream.Collectors.joining;

import com.google.cloud.audit.AuditLog;
import com.google.iam.v1.logging.AuditData;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import com.google.protobuf.util.Structs;
import com.google.protobuf.util.Values;
import com.google.rpc.ErrorInfo;
import dev.sluice.emulator.internal.Payloads;
import dev.sluice.internal.value.Text;
import java.util.Base64;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prints each entry as a line in the JSON of the service's REST API. */
final class JsonPrinter implements Printer {
  /** Each stands for all the types of its file, as {@code ErrorInfo} does for error details. */
  private static final JsonFormat.TypeRegistry TYPES =
      JsonFormat.TypeRegistry.newBuilder()
          .add(
              List.of(
                  AuditLog.getDescriptor(), AuditData.getDescriptor(), ErrorInfo.getDescriptor()))
          .build();

  private static final JsonFormat.Printer JSON =
      JsonFormat.printer().omittingInsignificantWhitespace().usingTypeRegistry(TYPES);

  /** Strings are matched too, so that the digits in them stay as they are. */
  private static final Pattern STRING_OR_DOUBLE =
      Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"|(-?\\d++\\.\\d++(?:E-?\\d++)?)");

  private final Output output;

  JsonPrinter(Output output) {
    this.output = output;
  }

  /** JSON may hold more raw characters than a terminal should get, and the escapes are the same. */
  @Override
  public void add(LogEntry entry) {
    output.print(Text.printable(withPlainNumbers(jsonOf(entry))) + "\n");
  }

  /** Protobuf prints the number 12345678 as Java does, with an exponent. */
  private static String withPlainNumbers(String json) {
    return STRING_OR_DOUBLE
        .matcher(json)
        .replaceAll(
            found ->
                found.group(1) == null ? "$0" : Payloads.number(Double.parseDouble(found.group())));
  }

  /** A part that has no JSON form is encoded by itself, so that the rest stays readable. */
  private static String jsonOf(Message message) {
    String whole = tryPrint(message);
    if (whole != null) {
      return whole;
    }
    if (message instanceof Any any) {
      AuditLog audit = auditLogIn(any);
      return audit == null
          ? encoded(any)
          : "{\"@type\":%s,%s}".formatted(jsonOf(Values.of(any.getTypeUrl())), membersOf(audit));
    }
    return message.getDescriptorForType().getFile().getPackage().equals("google.protobuf")
        ? encoded(Any.pack(message))
        : "{" + membersOf(message) + "}";
  }

  private static String membersOf(Message message) {
    StringJoiner members = new StringJoiner(",");
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              String alone = tryPrint(message.newBuilderForType().setField(field, value).build());
              members.add(
                  alone != null
                      ? alone.substring(1, alone.length() - 1)
                      : "\"%s\":%s".formatted(field.getJsonName(), partsOf(value)));
            });
    return members.toString();
  }

  /** Only messages can lack a JSON form. */
  private static String partsOf(Object value) {
    return value instanceof List<?> list
        ? list.stream().map(JsonPrinter::partsOf).collect(joining(",", "[", "]"))
        : jsonOf((Message) value);
  }

  /** Returns null for a type that is not known here, or a number that JSON lacks. */
  private static @Nullable String tryPrint(Message message) {
    try {
      return JSON.print(message);
    } catch (InvalidProtocolBufferException | IllegalArgumentException noJsonForm) {
      return null;
    }
  }

  private static @Nullable AuditLog auditLogIn(Any payload) {
    try {
      return payload.unpack(AuditLog.class);
    } catch (InvalidProtocolBufferException somethingElse) {
      return null;
    }
  }

  private static String encoded(Any any) {
    String bytes = Base64.getEncoder().encodeToString(any.getValue().toByteArray());
    return jsonOf(Structs.of("@type", Values.of(any.getTypeUrl()), "base64", Values.of(bytes)));
  }
}
