package dev.sluice.internal.value;

import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.MessageOrBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads protobuf messages field by field, under their JSON names. {@code JsonFormat} would need two
 * more jars, could not stop at the size limit, and fails on an {@code Any} of unknown type.
 */
final class ProtobufContent {
  /** Null when the optional protobuf jar is absent. */
  private static final @Nullable Class<?> MESSAGE = find("com.google.protobuf.MessageOrBuilder");

  private ProtobufContent() {}

  static boolean isMessage(Class<?> type) {
    return MESSAGE != null && MESSAGE.isAssignableFrom(type);
  }

  private static @Nullable Class<?> find(String name) {
    try {
      return Class.forName(name, false, ProtobufContent.class.getClassLoader());
    } catch (ClassNotFoundException absent) {
      return null;
    }
  }

  /** Loaded only once a message has been seen. */
  static final class Walker {
    private static final Pattern HAS_OWN_FORM =
        Pattern.compile("google\\.protobuf\\.(?:Any|Timestamp|Duration|Struct|\\w*Value)");

    private Walker() {}

    static void walk(Object value, SnapshotBuilder out) throws IOException {
      MessageOrBuilder message = (MessageOrBuilder) value;
      switch (message.getDescriptorForType().getFullName()) {
        case "google.protobuf.Timestamp" ->
            out.scalar(Instant.EPOCH.plus(secondsAndNanos(message)).toString());
        case "google.protobuf.Duration" -> out.scalar(secondsAndNanos(message).toString());
        case "google.protobuf.Any" ->
            walkAny((String) valueOf(message, 1), (ByteString) valueOf(message, 2), out);
        case "google.protobuf.Value" -> walkOnlySetField(message, out);
        case "google.protobuf.Struct",
            "google.protobuf.ListValue",
            "google.protobuf.BoolValue",
            "google.protobuf.BytesValue",
            "google.protobuf.DoubleValue",
            "google.protobuf.FloatValue",
            "google.protobuf.Int32Value",
            "google.protobuf.Int64Value",
            "google.protobuf.StringValue",
            "google.protobuf.UInt32Value",
            "google.protobuf.UInt64Value" ->
            walkField(field(message, 1), valueOf(message, 1), out);
        default -> walkFields(message, out);
      }
    }

    /** As in protobuf's JSON, a type with a form of its own stands under {@code value}. */
    private static void walkAny(String typeUrl, ByteString bytes, SnapshotBuilder out) {
      out.startStruct(null);
      out.name("@type");
      out.scalar(typeUrl);
      MessageOrBuilder content = AnyUnpacker.parse(typeUrl, bytes);
      if (content == null
          || HAS_OWN_FORM.matcher(content.getDescriptorForType().getFullName()).matches()) {
        out.name("value");
        out.guard(
            null,
            () -> {
              if (content == null) {
                UnknownMessages.walk(bytes, out);
              } else {
                walk(content, out);
              }
            });
      } else {
        walkMembers(content, out);
      }
      out.end();
    }

    private static void walkFields(MessageOrBuilder message, SnapshotBuilder out) {
      out.startStruct(null);
      walkMembers(message, out);
      out.end();
    }

    private static void walkMembers(MessageOrBuilder message, SnapshotBuilder out) {
      message
          .getAllFields()
          .forEach(
              (field, value) -> {
                out.name(field.getJsonName());
                out.guard(null, () -> walkField(field, value, out));
              });
    }

    private static void walkOnlySetField(MessageOrBuilder message, SnapshotBuilder out)
        throws IOException {
      for (Map.Entry<FieldDescriptor, Object> kind : message.getAllFields().entrySet()) {
        if (kind.getKey().getType() != FieldDescriptor.Type.ENUM) {
          walkField(kind.getKey(), kind.getValue(), out);
          return;
        }
      }
      out.scalar(Values.Null.VALUE);
    }

    private static void walkField(FieldDescriptor field, Object value, SnapshotBuilder out)
        throws IOException {
      if (field.isMapField()) {
        out.startStruct(null);
        for (Object element : (List<?>) value) {
          MessageOrBuilder pair = (MessageOrBuilder) element;
          out.name(valueOf(pair, 1).toString());
          walkSingle(field(pair, 2), valueOf(pair, 2), out);
        }
        out.end();
      } else if (field.isRepeated()) {
        out.startItems(null);
        for (Object element : (List<?>) value) {
          walkSingle(field, element, out);
        }
        out.end();
      } else {
        walkSingle(field, value, out);
      }
    }

    private static void walkSingle(FieldDescriptor field, Object value, SnapshotBuilder out)
        throws IOException {
      Object plain =
          switch (field.getType()) {
            case ENUM -> ((EnumValueDescriptor) value).getName();
            case BYTES -> head((ByteString) value);
            case UINT32, FIXED32 -> Integer.toUnsignedLong((Integer) value);
            case UINT64, FIXED64 -> new BigInteger(Long.toUnsignedString((Long) value));
            default -> value;
          };
      Snapshots.walk(plain, out);
    }

    static byte[] head(ByteString bytes) {
      return bytes.substring(0, Math.min(bytes.size(), Limits.ENTRY_BYTES)).toByteArray();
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
}
