package dev.sluice.otlp;

import io.opentelemetry.proto.common.v1.AnyValue;
import io.opentelemetry.proto.common.v1.KeyValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns OTLP's values into Java's own, for assertions. */
final class Plain {
  private Plain() {}

  static Map<String, Object> of(List<KeyValue> pairs) {
    Map<String, Object> map = new LinkedHashMap<>();
    pairs.forEach(pair -> map.put(pair.getKey(), of(pair.getValue())));
    return map;
  }

  static @Nullable Object of(AnyValue value) {
    return switch (value.getValueCase()) {
      case STRING_VALUE -> value.getStringValue();
      case BOOL_VALUE -> value.getBoolValue();
      case INT_VALUE -> (Object) value.getIntValue();
      case DOUBLE_VALUE -> (Object) value.getDoubleValue();
      case ARRAY_VALUE -> value.getArrayValue().getValuesList().stream().map(Plain::of).toList();
      case KVLIST_VALUE -> of(value.getKvlistValue().getValuesList());
      case BYTES_VALUE -> value.getBytesValue().toByteArray();
      case VALUE_NOT_SET -> null;
      default -> throw new AssertionError(value);
    };
  }
}
