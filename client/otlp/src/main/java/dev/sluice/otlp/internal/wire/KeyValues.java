package dev.sluice.otlp.internal.wire;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * Writes snapshots as {@code KeyValue}s and {@code AnyValue}s; also {@code Pairs} and {@code
 * byte[]}, which the profiles make. For each recent key it keeps the bytes of the key, and those of
 * one whole pair to copy when the same value comes again. One thread at a time.
 */
final class KeyValues {
  /** The field of a {@code KeyValueList}'s pairs, and of an {@code ArrayValue}'s values. */
  static final int MEMBERS = 1;

  /** The field of an {@code AnyValue} that is a {@code KeyValueList}. */
  static final int KEY_VALUE_LIST = 6;

  private static final int KEY = 1;
  private static final int VALUE = 2;
  private static final int STRING = 1;
  private static final int BOOL = 2;
  private static final int INT = 3;
  private static final int DOUBLE = 4;
  private static final int ARRAY = 5;
  private static final int BYTES = 7;

  private static final int SLOTS = 512;
  private static final int LONGEST_KEY = 48;
  private static final int LONGEST_TEXT = 64;

  /** Of the values that differ from the one that is kept, one in so many replaces it. */
  private static final int VALUES_PER_TRY = 64;

  /** Likewise for keys, which cost more to put in. */
  private static final int KEYS_PER_TRY = 1024;

  private static final class Key {
    final String name;

    /** The key as a field of its pair. */
    final byte[] field;

    // The pair that is kept, as the field with this number.
    @Nullable Object value;
    int number;
    byte[] pair;

    int otherValues;

    Key(String name) {
      WireBuffer out = new WireBuffer(0);
      key(out, name);
      this.name = name;
      this.field = out.copyFrom(0);
      this.pair = field;
    }
  }

  private final @Nullable Key[] keys = new Key[SLOTS];
  private int misses;

  void write(WireBuffer out, int field, Pairs<?> pairs) {
    for (int i = 0; i < pairs.size(); i++) {
      write(out, field, pairs.key(i), pairs.value(i));
    }
  }

  @SuppressWarnings("ReferenceEquality") // A value that repeats is a constant.
  void write(WireBuffer out, int field, String name, Object value) {
    Key key = keyFor(name);
    if (key != null && value == key.value && field == key.number) {
      out.append(key.pair);
      return;
    }
    int start = out.size();
    int pair = out.begin(field);
    if (key == null) {
      key(out, name);
    } else {
      out.append(key.field);
    }
    value(out, VALUE, value);
    out.end(pair);
    if (key != null && key.otherValues++ % VALUES_PER_TRY == 0 && isWorthKeeping(value)) {
      key.pair = out.copyFrom(start);
      key.number = field;
      key.value = value;
    }
  }

  /** Null is a value with none of its fields. */
  void value(WireBuffer out, int field, Object value) {
    int mark = out.begin(field);
    if (value instanceof String text) {
      out.string(STRING, text);
    } else if (value instanceof Double real) {
      out.float64(DOUBLE, real);
    } else if (value instanceof Number integer) {
      out.varint(INT, integer.longValue());
    } else if (value instanceof Boolean truth) {
      out.varint(BOOL, truth ? 1 : 0);
    } else {
      nested(out, value instanceof Values.Struct struct ? struct.fields() : value);
    }
    out.end(mark);
  }

  private void nested(WireBuffer out, Object value) {
    if (value instanceof Pairs<?> pairs) {
      int mark = out.begin(KEY_VALUE_LIST);
      write(out, MEMBERS, pairs);
      out.end(mark);
    } else if (value instanceof Values.Items items) {
      int mark = out.begin(ARRAY);
      for (int i = 0; i < items.values().size(); i++) {
        value(out, MEMBERS, items.values().get(i));
      }
      out.end(mark);
    } else if (value instanceof byte[] bytes) {
      out.bytes(BYTES, ByteBuffer.wrap(bytes));
    }
  }

  private @Nullable Key keyFor(String name) {
    int slot = name.hashCode() & (SLOTS - 1);
    Key key = keys[slot];
    if (key != null && key.name.equals(name)) {
      return key;
    }
    if (name.length() <= LONGEST_KEY && (key == null || ++misses % KEYS_PER_TRY == 0)) {
      keys[slot] = new Key(name);
    }
    return null;
  }

  private static boolean isWorthKeeping(Object value) {
    return value instanceof String text ? text.length() <= LONGEST_TEXT : value instanceof Boolean;
  }

  /** Keys must be unique, also those that differ only in what UTF-8 has no form for. */
  private static void key(WireBuffer out, String name) {
    String repaired = Text.wellFormed(name);
    out.stringUnlessEmpty(
        KEY, repaired.equals(name) ? name : repaired + "#" + Integer.toHexString(name.hashCode()));
  }
}
