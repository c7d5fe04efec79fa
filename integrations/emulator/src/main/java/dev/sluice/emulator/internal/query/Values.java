package dev.sluice.emulator.internal.query;

import com.google.api.MonitoredResource;
import com.google.logging.v2.LogEntry;
import com.google.protobuf.Any;
import com.google.protobuf.ByteString;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.ListValue;
import com.google.protobuf.Message;
import com.google.protobuf.NullValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Timestamp;
import com.google.protobuf.UnknownFieldSet;
import com.google.protobuf.Value;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.Map;
import java.util.function.Predicate;

/**
 * The values in an entry, as a filter sees them. A scalar is a {@link String}, {@link Long}, {@link
 * Double}, {@link Boolean}, {@link Instant}, {@link Duration}, {@link NullValue} or a severity's
 * descriptor. Anything else is an object.
 */
final class Values {
  /** Protobuf's own bound, ten thousand years. Nothing holds a writer to it. */
  private static final long MOST_SECONDS = 315_576_000_000L;

  private static final int MOST_PAYLOAD_DEPTH = 16;

  private Values() {}

  /** Converts what protobuf's reflection returns. */
  static Object of(Object field) {
    if (field instanceof Value json) {
      return switch (json.getKindCase()) {
        case STRING_VALUE -> json.getStringValue();
        case NUMBER_VALUE -> json.getNumberValue();
        case BOOL_VALUE -> json.getBoolValue();
        case STRUCT_VALUE -> json.getStructValue();
        case LIST_VALUE -> json.getListValue();
        case NULL_VALUE, KIND_NOT_SET -> NullValue.NULL_VALUE;
      };
    }
    if (field instanceof Timestamp time) {
      return Instant.ofEpochSecond(clamp(time.getSeconds()), time.getNanos());
    }
    if (field instanceof com.google.protobuf.Duration length) {
      return Duration.ofSeconds(clamp(length.getSeconds()), length.getNanos());
    }
    return field instanceof Integer number ? (Object) number.longValue() : field;
  }

  static boolean isSet(Message owner, FieldDescriptor field) {
    return field.isRepeated() ? owner.getRepeatedFieldCount(field) > 0 : owner.hasField(field);
  }

  /** Tests each scalar that is set in a value, at any depth. Keys are not values. */
  static boolean anyWithin(Object container, Predicate<Object> test) {
    Object value = of(container);
    if (value instanceof String) {
      return test.test(value);
    } else if (value instanceof Struct json) {
      return anyAmong(json.getFieldsMap().values(), test);
    } else if (value instanceof ListValue array) {
      return anyAmong(array.getValuesList(), test);
    } else if (value instanceof Map<?, ?> labels) {
      return anyAmong(labels.values(), test);
    } else if (value instanceof Any payload) {
      return test.test(payload.getTypeUrl()) || anyEncoded(payload.getValue(), 0, test);
    } else if (value instanceof Message message) {
      return anyField(message, test);
    }
    return test.test(value);
  }

  private static boolean anyField(Message message, Predicate<Object> test) {
    for (FieldDescriptor field : message.getDescriptorForType().getFields()) {
      if (field.isMapField()
          ? anyAmong(labelsOf(message).values(), test)
          : isSet(message, field) && anyWithin(message.getField(field), test)) {
        return true;
      }
    }
    return false;
  }

  /** Reflection on a map would turn it into a list of messages, and keep that. */
  static Map<String, String> labelsOf(Message owner) {
    return owner instanceof LogEntry entry
        ? entry.getLabelsMap()
        : ((MonitoredResource) owner).getLabelsMap();
  }

  private static boolean anyAmong(Collection<?> values, Predicate<Object> test) {
    for (Object value : values) {
      if (anyWithin(value, test)) {
        return true;
      }
    }
    return false;
  }

  /** Without a payload's schema, each run of bytes may be a string or a message. */
  private static boolean anyEncoded(ByteString bytes, int depth, Predicate<Object> test) {
    if (depth > 0 && bytes.isValidUtf8() && test.test(bytes.toStringUtf8())) {
      return true;
    }
    try {
      return depth < MOST_PAYLOAD_DEPTH
          && UnknownFieldSet.parseFrom(bytes).asMap().values().stream()
              .flatMap(field -> field.getLengthDelimitedList().stream())
              .anyMatch(part -> anyEncoded(part, depth + 1, test));
    } catch (InvalidProtocolBufferException notAMessage) {
      return false;
    }
  }

  private static long clamp(long seconds) {
    return Math.max(-MOST_SECONDS, Math.min(MOST_SECONDS, seconds));
  }
}
