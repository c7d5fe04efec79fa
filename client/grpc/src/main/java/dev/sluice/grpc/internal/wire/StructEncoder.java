package dev.sluice.grpc.internal.wire;

import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Values;

/** Writes snapshots as {@code google.protobuf.Struct}, and labels as a map. */
final class StructEncoder {
  // A map is a repeated message with these two fields.
  static final int MAP_KEY = 1;
  static final int MAP_VALUE = 2;

  private StructEncoder() {}

  static void labels(WireBuffer out, int field, Pairs<String> labels) {
    for (int i = 0; i < labels.size(); i++) {
      label(out, field, labels.key(i), labels.value(i));
    }
  }

  static void label(WireBuffer out, int field, String key, String value) {
    int pair = out.begin(field);
    out.string(MAP_KEY, key);
    out.string(MAP_VALUE, value);
    out.end(pair);
  }

  /** Writes one member of the struct that is open. */
  static void member(WireBuffer out, String key, Object snapshot) {
    int pair = out.begin(Struct.FIELDS_FIELD_NUMBER);
    out.string(MAP_KEY, key);
    value(out, MAP_VALUE, snapshot);
    out.end(pair);
  }

  private static void value(WireBuffer out, int field, Object snapshot) {
    int value = out.begin(field);
    if (snapshot instanceof String text) {
      out.string(Value.STRING_VALUE_FIELD_NUMBER, text);
    } else if (snapshot instanceof Number number) {
      out.float64(Value.NUMBER_VALUE_FIELD_NUMBER, number.doubleValue());
    } else if (snapshot instanceof Boolean truth) {
      out.varint(Value.BOOL_VALUE_FIELD_NUMBER, truth ? 1 : 0);
    } else {
      compound(out, snapshot);
    }
    out.end(value);
  }

  private static void compound(WireBuffer out, Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      int members = out.begin(Value.STRUCT_VALUE_FIELD_NUMBER);
      struct.fields().forEach((key, field) -> member(out, key, field));
      out.end(members);
    } else if (snapshot instanceof Values.Items items) {
      int list = out.begin(Value.LIST_VALUE_FIELD_NUMBER);
      items.values().forEach(item -> value(out, ListValue.VALUES_FIELD_NUMBER, item));
      out.end(list);
    } else {
      out.varint(Value.NULL_VALUE_FIELD_NUMBER, 0);
    }
  }
}
