package dev.sluice.internal.value;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import dev.sluice.redact.Redactable;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Shows one level of a protobuf message as a map, a list or a scalar, under its JSON names. {@code
 * JsonFormat} would need two more jars, could not stop at the size limit, and fails on an {@code
 * Any} of unknown type. This class is loaded only once a message has been seen.
 */
final class ProtobufContent {
  private static final String HIDDEN =
      "[hidden: the type is unknown, so redaction cannot find its keys]";
  private static final Pattern HAS_OWN_FORM =
      Pattern.compile("google\\.protobuf\\.(?:Any|Timestamp|Duration|Struct|(?!Enum)\\w*Value)");

  private ProtobufContent() {}

  static @Nullable Object of(Object value, boolean hidesKeys) {
    MessageOrBuilder message = (MessageOrBuilder) value;
    String name = message.getDescriptorForType().getFullName();
    return switch (name) {
      case "google.protobuf.Timestamp" -> Instant.EPOCH.plus(secondsAndNanos(message)).toString();
      case "google.protobuf.Duration" -> secondsAndNanos(message).toString();
      case "google.protobuf.Any" ->
          ofAny((String) valueOf(message, 1), (ByteString) valueOf(message, 2), hidesKeys);
      case "google.protobuf.Value" -> {
        // At most one field is set, and the only enum among them is null.
        Object kind = message.getAllFields().values().stream().findAny().orElse(null);
        yield kind instanceof EnumValueDescriptor ? null : kind;
      }
      default -> // A struct, a list or a wrapper stands for its one field.
          name.startsWith("google.") && HAS_OWN_FORM.matcher(name).matches()
              ? ofField(field(message, 1), valueOf(message, 1))
              : withFields(new LinkedHashMap<>(), message);
    };
  }

  /** As in protobuf's JSON, a type with a form of its own stands under {@code value}. */
  private static Object ofAny(String typeUrl, ByteString bytes, boolean hidesKeys) {
    Map<String, Object> members = new LinkedHashMap<>(Map.of("@type", typeUrl));
    MessageOrBuilder content = AnyUnpacker.parse(typeUrl, bytes);
    if (content == null) {
      members.put("value", hidesKeys ? HIDDEN : later(() -> UntypedProtobuf.contentOf(bytes, 0)));
    } else if (HAS_OWN_FORM.matcher(content.getDescriptorForType().getFullName()).matches()) {
      members.put("value", content);
    } else {
      return withFields(members, content);
    }
    return members;
  }

  private static Map<String, Object> withFields(
      Map<String, Object> members, MessageOrBuilder message) {
    for (Map.Entry<FieldDescriptor, Object> field : message.getAllFields().entrySet()) {
      String name = field.getKey().getJsonName(); // An extension may share it with a field.
      members.put(
          members.containsKey(name) ? name + "#" + members.size() : name,
          later(() -> ofField(field.getKey(), field.getValue())));
    }
    return members;
  }

  private static Object ofField(FieldDescriptor field, Object value) {
    if (!field.isRepeated()) {
      return ofSingle(field, value);
    }
    List<?> all = (List<?>) value;
    Stream<?> elements = all.subList(0, Math.min(all.size(), Values.MOST_MEMBERS)).stream();
    if (!field.isMapField()) {
      return elements.map(element -> ofSingle(field, element)).toList();
    }
    Map<Object, Object> map = new LinkedHashMap<>();
    elements
        .map(MessageOrBuilder.class::cast)
        .forEach(pair -> map.put(valueOf(pair, 1), ofSingle(field(pair, 2), valueOf(pair, 2))));
    return map;
  }

  private static Object ofSingle(FieldDescriptor field, Object value) {
    return switch (field.getType()) {
      case ENUM -> ((EnumValueDescriptor) value).getName();
      case BYTES -> later(() -> UntypedProtobuf.head((ByteString) value));
      case UINT32, FIXED32 -> Integer.toUnsignedLong((Integer) value);
      case UINT64, FIXED64 -> new BigInteger(Long.toUnsignedString((Long) value));
      default -> value;
    };
  }

  /**
   * A stand-in is asked for only if the walk gets that far, so nothing is copied past the limit.
   */
  private static Object later(Redactable content) {
    return content;
  }

  private static Duration secondsAndNanos(MessageOrBuilder message) {
    return Duration.ofSeconds((Long) valueOf(message, 1), (Integer) valueOf(message, 2));
  }

  private static FieldDescriptor field(MessageOrBuilder message, int number) {
    return message.getDescriptorForType().findFieldByNumber(number);
  }

  private static Object valueOf(MessageOrBuilder message, int number) {
    return message.getField(field(message, number));
  }
}
