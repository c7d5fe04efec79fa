package dev.sluice.internal.value;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Reads a protobuf message without its type: fields by number, and values as far as they show. */
final class UntypedProtobuf {
  private static final Pattern WORD = Pattern.compile("[ -~]{6}");

  private UntypedProtobuf() {}

  static Object contentOf(ByteString bytes, int depth) {
    try {
      if (bytes.size() <= Limits.ENTRY_BYTES) {
        return fieldsOf(UnknownFieldSet.parseFrom(bytes), depth);
      }
    } catch (InvalidProtocolBufferException noMessage) {
      // Then they are text or other data.
    }
    // Base64 would hide any text in them from redaction.
    byte[] head = head(bytes);
    String text = new String(head, StandardCharsets.UTF_8);
    return bytes.isValidUtf8() || WORD.matcher(text).find() ? text : head;
  }

  static byte[] head(ByteString bytes) {
    return bytes.substring(0, Math.min(bytes.size(), Limits.ENTRY_BYTES)).toByteArray();
  }

  /** Fixed-width values are more often floating-point numbers than integers. */
  private static Object fieldsOf(UnknownFieldSet message, int depth) {
    if (depth == Limits.DEPTH) {
      return SnapshotBuilder.TOO_DEEP;
    }
    Map<Integer, Object> fields = new LinkedHashMap<>();
    for (Map.Entry<Integer, UnknownFieldSet.Field> each : message.asMap().entrySet()) {
      UnknownFieldSet.Field field = each.getValue();
      List<Object> values = new ArrayList<>(field.getVarintList());
      field.getFixed32List().forEach(bits -> values.add(Float.intBitsToFloat(bits)));
      field.getFixed64List().forEach(bits -> values.add(Double.longBitsToDouble(bits)));
      field
          .getLengthDelimitedList()
          .forEach(bytes -> values.add(textOrContentOf(bytes, depth + 1)));
      field.getGroupList().forEach(group -> values.add(fieldsOf(group, depth + 1)));
      fields.put(each.getKey(), values.size() == 1 ? values.get(0) : values);
    }
    return fields;
  }

  /** Text comes first, since many a word also parses as a message. */
  private static Object textOrContentOf(ByteString bytes, int depth) {
    return bytes.isValidUtf8() && bytes.toStringUtf8().chars().noneMatch(Character::isISOControl)
        ? bytes.toStringUtf8()
        : contentOf(bytes, depth);
  }
}
