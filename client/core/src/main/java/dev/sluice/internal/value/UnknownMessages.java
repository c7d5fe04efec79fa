package dev.sluice.internal.value;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a protobuf message without its type: fields by number, and values as far as they show. */
final class UnknownMessages {
  private static final String HIDDEN =
      "[hidden: the type is unknown, so redaction cannot find its keys]";

  private static final Pattern WORD = Pattern.compile("[ -~]{6}");

  private UnknownMessages() {}

  static void walk(ByteString bytes, SnapshotBuilder out) throws IOException {
    if (!out.settings().keysToHide().isEmpty()) {
      out.scalar(HIDDEN);
    } else {
      walkMessageOrBytes(bytes, out);
    }
  }

  private static void walkMessageOrBytes(ByteString bytes, SnapshotBuilder out) throws IOException {
    UnknownFieldSet message = parse(bytes);
    if (message != null) {
      walkMessage(message, out);
    } else {
      // Base64 would hide any text in them from redaction.
      byte[] head = ProtobufContent.Walker.head(bytes);
      String text = new String(head, StandardCharsets.UTF_8);
      Snapshots.walk(bytes.isValidUtf8() || WORD.matcher(text).find() ? text : head, out);
    }
  }

  private static void walkMessage(UnknownFieldSet message, SnapshotBuilder out) {
    out.startStruct(null);
    message
        .asMap()
        .forEach(
            (number, field) -> {
              out.name(number.toString());
              out.guard(null, () -> walkField(field, out));
            });
    out.end();
  }

  /** Fixed-width values are more often floating-point numbers than integers. */
  private static void walkField(UnknownFieldSet.Field field, SnapshotBuilder out)
      throws IOException {
    List<Object> values = new ArrayList<>(field.getVarintList());
    field.getFixed32List().forEach(bits -> values.add(Float.intBitsToFloat(bits)));
    field.getFixed64List().forEach(bits -> values.add(Double.longBitsToDouble(bits)));
    values.addAll(field.getLengthDelimitedList());
    values.addAll(field.getGroupList());
    if (values.size() == 1) {
      walkValue(values.get(0), out);
      return;
    }
    out.startItems(null);
    for (Object value : values) {
      walkValue(value, out);
    }
    out.end();
  }

  private static void walkValue(Object value, SnapshotBuilder out) throws IOException {
    if (value instanceof UnknownFieldSet group) {
      walkMessage(group, out);
    } else if (!(value instanceof ByteString bytes)) {
      Snapshots.walk(value, out);
    } else if (bytes.isValidUtf8()
        && bytes.toStringUtf8().chars().noneMatch(Character::isISOControl)) {
      out.scalar(bytes.toStringUtf8()); // First, since many a word also parses as a message.
    } else {
      walkMessageOrBytes(bytes, out);
    }
  }

  private static @Nullable UnknownFieldSet parse(ByteString bytes) {
    try {
      return bytes.size() > Limits.ENTRY_BYTES ? null : UnknownFieldSet.parseFrom(bytes);
    } catch (InvalidProtocolBufferException noMessage) {
      return null;
    }
  }
}
