package dev.sluice.grpc.internal.wire;

import org.jspecify.annotations.Nullable;

/**
 * The bytes last written for a key and a short value, to copy when the same pair comes again: a
 * message, a topic, what a logger binds, or a request's trace and labels. One thread at a time.
 */
final class Repeats {
  private static final int SLOTS = 256;
  private static final int SLOT_BYTES = 128;

  private final @Nullable String[] keys = new String[SLOTS];
  private final @Nullable Object[] values = new Object[SLOTS];
  private final int[] lengths = new int[SLOTS];
  private final byte[] bytes = new byte[SLOTS * SLOT_BYTES];

  /** Appends the pair's bytes and returns true, if it has them. */
  boolean replay(WireBuffer out, String key, Object value) {
    int slot = slotOf(key);
    if (!key.equals(keys[slot]) || !value.equals(values[slot])) {
      return false;
    }
    out.append(bytes, slot * SLOT_BYTES, lengths[slot]);
    return true;
  }

  /** Keeps what was written since {@code start}. Equal values must have equal bytes. */
  void keep(WireBuffer out, int start, String key, Object value) {
    int length = out.size() - start;
    if (length <= SLOT_BYTES) {
      int slot = slotOf(key);
      keys[slot] = key;
      values[slot] = value;
      lengths[slot] = length;
      System.arraycopy(out.array(), start, bytes, slot * SLOT_BYTES, length);
    }
  }

  private static int slotOf(String key) {
    return key.hashCode() & (SLOTS - 1);
  }
}
