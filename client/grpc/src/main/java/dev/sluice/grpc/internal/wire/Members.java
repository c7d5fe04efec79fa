package dev.sluice.grpc.internal.wire;

import com.google.protobuf.ListValue;
import com.google.protobuf.Struct;
import com.google.protobuf.Value;
import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.protobuf.WireBuffer;
import dev.sluice.internal.value.Values;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes snapshots as the members of a {@code google.protobuf.Struct}. For each recent key it keeps
 * the bytes of one member, and copies them: whole for the same text, and but for the last eight for
 * any number. One thread at a time.
 */
final class Members {
  private static final int SLOTS = 512;
  private static final int LONGEST_KEY = 48;
  private static final int LONGEST_TEXT = 64;

  /** Of the texts that differ from the one that is kept, one in so many replaces it. */
  private static final int TEXTS_PER_TRY = 64;

  /** Likewise for keys, which cost more to put in. */
  private static final int KEYS_PER_TRY = 1024;

  private static final class Key {
    final String name;

    /** The key as a field of its pair. */
    final byte[] field;

    final byte[] withNumber;
    final byte[] withTrue;
    final byte[] withFalse;
    @Nullable String text;
    byte[] withText;
    int otherTexts;

    Key(String name) {
      WireBuffer out = new WireBuffer(0);
      out.string(Labels.MAP_KEY, name);
      this.name = name;
      this.field = out.copyFrom(0);
      this.withNumber = member(value -> value.float64(Value.NUMBER_VALUE_FIELD_NUMBER, 0));
      this.withTrue = member(value -> value.varint(Value.BOOL_VALUE_FIELD_NUMBER, 1));
      this.withFalse = member(value -> value.varint(Value.BOOL_VALUE_FIELD_NUMBER, 0));
      this.withText = field;
    }

    private byte[] member(Consumer<WireBuffer> content) {
      WireBuffer out = new WireBuffer(0);
      int pair = out.begin(Struct.FIELDS_FIELD_NUMBER);
      out.append(field);
      int value = out.begin(Labels.MAP_VALUE);
      content.accept(out);
      out.end(value);
      out.end(pair);
      return out.copyFrom(0);
    }
  }

  private final @Nullable Key[] keys = new Key[SLOTS];

  private int misses;

  void write(WireBuffer out, Pairs<Object> members) {
    for (int i = 0; i < members.size(); i++) {
      write(out, members.key(i), members.value(i));
    }
  }

  /** Writes one member of the struct that is open. */
  @SuppressWarnings({"ReferenceEquality", "StringEquality"}) // A text that repeats is a constant.
  void write(WireBuffer out, String name, Object snapshot) {
    Key key = keyFor(name);
    if (key == null) {
      writeAnew(out, name, null, snapshot);
    } else if (snapshot == key.text) {
      out.append(key.withText);
    } else if (snapshot instanceof Number number) {
      out.append(key.withNumber);
      out.replaceLast(number.doubleValue());
    } else if (snapshot instanceof Boolean truth) {
      out.append(truth ? key.withTrue : key.withFalse);
    } else {
      int start = out.size();
      writeAnew(out, name, key, snapshot);
      if (snapshot instanceof String text
          && key.otherTexts++ % TEXTS_PER_TRY == 0
          && text.length() <= LONGEST_TEXT) {
        key.withText = out.copyFrom(start);
        key.text = text;
      }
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

  private void writeAnew(WireBuffer out, String name, @Nullable Key key, Object snapshot) {
    int pair = out.begin(Struct.FIELDS_FIELD_NUMBER);
    if (key == null) {
      out.string(Labels.MAP_KEY, name);
    } else {
      out.append(key.field);
    }
    value(out, Labels.MAP_VALUE, snapshot);
    out.end(pair);
  }

  private void value(WireBuffer out, int field, Object snapshot) {
    int value = out.begin(field);
    if (snapshot instanceof String text) {
      out.string(Value.STRING_VALUE_FIELD_NUMBER, text);
    } else {
      otherValue(out, snapshot);
    }
    out.end(value);
  }

  private void otherValue(WireBuffer out, Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      int members = out.begin(Value.STRUCT_VALUE_FIELD_NUMBER);
      write(out, struct.fields());
      out.end(members);
    } else if (snapshot instanceof Values.Items items) {
      int list = out.begin(Value.LIST_VALUE_FIELD_NUMBER);
      for (int i = 0; i < items.values().size(); i++) {
        value(out, ListValue.VALUES_FIELD_NUMBER, items.values().get(i));
      }
      out.end(list);
    } else if (snapshot instanceof Number number) {
      out.float64(Value.NUMBER_VALUE_FIELD_NUMBER, number.doubleValue());
    } else if (snapshot instanceof Boolean truth) {
      out.varint(Value.BOOL_VALUE_FIELD_NUMBER, truth ? 1 : 0);
    } else {
      out.varint(Value.NULL_VALUE_FIELD_NUMBER, 0);
    }
  }
}
