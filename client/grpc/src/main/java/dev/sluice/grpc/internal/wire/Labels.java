package dev.sluice.grpc.internal.wire;

import com.google.logging.v2.LogEntry;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.value.Limits;

/** Writes labels, which are a map: a repeated message with a key and a value. */
final class Labels {
  static final int MAP_KEY = 1;
  static final int MAP_VALUE = 2;

  private Labels() {}

  static void write(WireBuffer out, int field, Pairs<String> labels) {
    for (int i = 0; i < labels.size(); i++) {
      write(out, field, labels.key(i), labels.value(i));
    }
  }

  static void write(WireBuffer out, int field, String key, String value) {
    int pair = out.begin(field);
    out.string(MAP_KEY, key);
    out.string(MAP_VALUE, value);
    out.end(pair);
  }

  static void writeDefaultsThatFit(WireBuffer out, Pairs<String> labels, Pairs<String> own) {
    for (int i = 0; i < Math.min(labels.size(), Limits.LABELS - own.size()); i++) {
      if (!own.containsKey(labels.key(i))) {
        write(out, LogEntry.LABELS_FIELD_NUMBER, labels.key(i), labels.value(i));
      }
    }
  }
}
