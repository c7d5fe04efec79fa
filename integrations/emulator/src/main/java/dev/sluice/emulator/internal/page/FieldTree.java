package dev.sluice.emulator.internal.page;

import com.google.cloud.audit.AuditLog;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Duration;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.MapEntry;
import com.google.protobuf.Message;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.Value;
import dev.sluice.emulator.internal.Payloads;
import dev.sluice.emulator.internal.page.Field.Kind;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Lays an entry out with the names and values of its JSON form. Protobuf's own printer is not used,
 * since it refuses a whole entry for one NaN or one payload of an unknown type.
 */
final class FieldTree {
  /** What was logged comes before what the client and the service added. */
  private static final List<String> FIRST =
      List.of("httpRequest", "textPayload", "jsonPayload", "protoPayload", "labels");

  private FieldTree() {}

  static List<Field> of(LogEntry entry) {
    List<Field> fields = fieldsOf(entry, FieldPath.ROOT);
    fields.sort(
        Comparator.comparing(
            field -> FIRST.contains(field.name()) ? FIRST.indexOf(field.name()) : FIRST.size()));
    return fields;
  }

  private static List<Field> fieldsOf(Message message, FieldPath path) {
    List<Field> fields = new ArrayList<>();
    message
        .getAllFields()
        .forEach(
            (descriptor, value) -> {
              String name = descriptor.getJsonName();
              fields.add(
                  node(
                      name,
                      path.child(name),
                      descriptor.isMapField() ? asMap((List<?>) value) : value));
            });
    return fields;
  }

  private static Field node(String name, FieldPath path, Object value) {
    if (value instanceof Value json) {
      return switch (json.getKindCase()) {
        case STRING_VALUE -> node(name, path, json.getStringValue());
        case NUMBER_VALUE -> number(name, path, json.getNumberValue());
        case BOOL_VALUE -> node(name, path, json.getBoolValue());
        case STRUCT_VALUE -> node(name, path, json.getStructValue());
        case LIST_VALUE -> node(name, path, json.getListValue().getValuesList());
        case NULL_VALUE -> literal(name, "null", path.filterForLiteral("NULL_VALUE"));
        case KIND_NOT_SET -> literal(name, "null", null);
      };
    } else if (value instanceof Struct struct) {
      return node(name, path, new TreeMap<>(struct.getFieldsMap()));
    } else if (value instanceof Map<?, ?> map) {
      List<Field> children = new ArrayList<>();
      map.forEach(
          (key, child) -> children.add(node(key.toString(), path.child(key.toString()), child)));
      return Field.object(name, children);
    } else if (value instanceof List<?> list) {
      // A list matches if any of its items does, so they have its path.
      List<Field> children = new ArrayList<>();
      list.forEach(child -> children.add(node(String.valueOf(children.size()), path, child)));
      return Field.list(name, children);
    } else if (value instanceof Timestamp time) {
      return node(name, path, Instant.ofEpochSecond(time.getSeconds(), time.getNanos()).toString());
    } else if (value instanceof Duration duration) {
      BigDecimal seconds =
          BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNanos(), 9));
      return node(name, path, seconds.stripTrailingZeros().toPlainString() + "s");
    } else if (value instanceof Any any) {
      return Field.object(name, unpacked(any, path));
    } else if (value instanceof Message message) {
      return Field.object(name, fieldsOf(message, path));
    } else if (value instanceof EnumValueDescriptor constant) {
      return constant.getIndex() < 0
          ? node(name, path, constant.getNumber())
          : string(name, constant.getName(), path.filterForLiteral(constant.getName()));
    } else if (value instanceof ByteString bytes) {
      return string(name, Base64.getEncoder().encodeToString(bytes.toByteArray()), null);
    } else if (value instanceof String text) {
      return string(name, text, path.filterForString(text));
    }
    return literal(name, value.toString(), path.filterForLiteral(value.toString()));
  }

  private static Field number(String name, FieldPath path, double number) {
    if (!Double.isFinite(number)) {
      return string(name, String.valueOf(number), null);
    }
    String json = Payloads.number(number);
    return literal(name, json, path.filterForLiteral(json));
  }

  /** Of the two types that the service accepts, only the audit log's class is at hand. */
  private static List<Field> unpacked(Any any, FieldPath path) {
    List<Field> fields = new ArrayList<>();
    fields.add(node("@type", path.child("@type"), any.getTypeUrl()));
    try {
      fields.addAll(fieldsOf(any.unpack(AuditLog.class), path));
    } catch (InvalidProtocolBufferException otherType) {
      fields.add(node("value", path, any.getValue()));
    }
    return fields;
  }

  private static Map<String, Object> asMap(List<?> pairs) {
    Map<String, Object> map = new TreeMap<>();
    for (Object pair : pairs) {
      MapEntry<?, ?> entry = (MapEntry<?, ?>) pair;
      map.put(entry.getKey().toString(), entry.getValue());
    }
    return map;
  }

  private static Field string(String name, String text, @Nullable String filter) {
    return new Field(name, Kind.STRING, text, filter, List.of());
  }

  private static Field literal(String name, String json, @Nullable String filter) {
    return new Field(name, Kind.LITERAL, json, filter, List.of());
  }
}
