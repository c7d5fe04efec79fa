package dev.sluice.internal.value;

import dev.sluice.internal.value.Values.Items;
import dev.sluice.internal.value.Values.Struct;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Cuts snapshots down to a number of encoded bytes. The largest values give way first, so a small
 * field is never lost to a large neighbour.
 */
public final class Shrinker {
  /** No value is cut below this; if that is not enough, whole values are left out. */
  private static final int SMALLEST_SHARE = 256;

  /** Enough for a field whose key and value are both {@link Text#CUT}. */
  private static final int MARK_BYTES = 64;

  private Shrinker() {}

  /** Returns an upper bound of the encoded length, exact enough only up to an entry's limit. */
  public static long bytesOf(Object snapshot) {
    long bytes = Values.OVERHEAD;
    if (snapshot instanceof String text) {
      bytes += Text.utf8Length(text, Limits.ENTRY_BYTES);
    } else if (snapshot instanceof Struct struct) {
      for (Map.Entry<String, Object> field : struct.fields().entrySet()) {
        bytes += keyBytes(field.getKey()) + bytesOf(field.getValue());
      }
    } else if (snapshot instanceof Items items) {
      for (Object item : items.values()) {
        bytes += bytesOf(item);
      }
    }
    return bytes;
  }

  /** Returns the snapshot itself if it fits, else a marked part of it, of the same form. */
  public static Object shrink(Object snapshot, long maxBytes) {
    if (bytesOf(snapshot) <= maxBytes) {
      return snapshot;
    }
    long room = maxBytes - Values.OVERHEAD;
    if (snapshot instanceof Struct struct) {
      return shrinkFields(struct.fields(), room - MARK_BYTES);
    }
    if (snapshot instanceof Items items) {
      return shrinkItems(items.values(), room - MARK_BYTES);
    }
    return snapshot instanceof String text ? StackText.clip(text, (int) room) : snapshot;
  }

  private static Struct shrinkFields(Map<String, Object> fields, long room) {
    long[] sizes = fields.values().stream().mapToLong(Shrinker::bytesOf).toArray();
    long keys = fields.keySet().stream().mapToLong(Shrinker::keyBytes).sum();
    long share = Math.max(SMALLEST_SHARE, Limits.fairShare(sizes, room - keys));
    Map<String, Object> kept = new LinkedHashMap<>();
    for (Map.Entry<String, Object> field : fields.entrySet()) {
      Object value = shrink(field.getValue(), share);
      room -= keyBytes(field.getKey()) + bytesOf(value);
      if (room < 0) {
        kept.put(Text.CUT, Text.CUT);
        break;
      }
      kept.put(field.getKey(), value);
    }
    return Struct.of(kept);
  }

  /** Keeps an array's first items whole, since those say more than a sliver of each. */
  private static Items shrinkItems(List<Object> items, long room) {
    List<Object> kept = new ArrayList<>();
    for (Object item : items) {
      long bytes = bytesOf(item);
      if (bytes > room) {
        if (room >= SMALLEST_SHARE) {
          kept.add(shrink(item, room));
        }
        break;
      }
      kept.add(item);
      room -= bytes;
    }
    kept.add(Text.CUT);
    return Items.of(kept);
  }

  private static long keyBytes(String key) {
    return Text.utf8Length(key, Limits.ENTRY_BYTES);
  }
}
