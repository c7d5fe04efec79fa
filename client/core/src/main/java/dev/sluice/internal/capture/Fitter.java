package dev.sluice.internal.capture;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Shrinker;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values.Struct;
import java.util.LinkedHashMap;
import java.util.Map;

/** Cuts an entry to fit the service's limits and the queue, and marks it if it had to. */
final class Fitter {
  // Message, labels and fields are shrunk as one object, whose keys start with their kind.
  private static final String MESSAGE = "m";
  private static final String LABEL = "l";
  private static final String FIELD = "f";

  private static final int MARK_BYTES = 64;
  private static final int LEAST_ROOM = 512;

  private final long maxBytes;

  Fitter(long queueBytes) {
    this.maxBytes = Math.min(Limits.ENTRY_BYTES, (queueBytes - Assembly.BASE_WEIGHT) / 2);
  }

  /** Leaves a fifth of the entry for its other parts. */
  long maxProtoBytes() {
    return maxBytes * 4 / 5;
  }

  /** Returns the entry's size afterwards. */
  long fit(Assembly entry) {
    boolean cut = fitLabels(entry);
    long size = entry.size();
    if (3 * size > maxBytes) {
      cut |= fitWhole(entry);
    }
    if (!cut) {
      return size;
    }
    entry.labels = firstOf(entry.labels, Limits.LABELS - 1).with(Marks.TRUNCATED, "true").freeze();
    return entry.size();
  }

  private static boolean fitLabels(Assembly entry) {
    Pairs<String> labels = entry.labels;
    boolean surelyFit = labels.size() <= Limits.LABELS;
    for (int i = 0; surelyFit && i < labels.size(); i++) {
      surelyFit =
          labels.key(i).length() <= Limits.KEY_BYTES / 3
              && labels.value(i).length() <= Limits.LABEL_VALUE_BYTES / 3;
    }
    if (surelyFit) {
      return false;
    }
    entry.labels = firstOf(labels, Limits.LABELS).freeze();
    return !entry.labels.equals(labels);
  }

  private static Pairs<String> firstOf(Pairs<String> labels, int count) {
    Pairs<String> kept = Pairs.empty();
    for (int i = 0; i < Math.min(count, labels.size()); i++) {
      String key = Text.clip(labels.key(i), Limits.KEY_BYTES);
      kept = kept.with(key, Text.clip(labels.value(i), Limits.LABEL_VALUE_BYTES));
    }
    return kept;
  }

  private boolean fitWhole(Assembly entry) {
    Map<String, Object> parts = new LinkedHashMap<>();
    parts.put(MESSAGE, entry.message);
    entry.labels.forEach((key, value) -> parts.put(LABEL + key, value));
    entry.fields.forEach((key, value) -> parts.put(FIELD + key, value));
    Struct whole = Struct.of(parts);
    long room = Math.max(LEAST_ROOM, maxBytes - entry.fixedBytes() - MARK_BYTES);
    if (Shrinker.bytesOf(whole) <= room) {
      return false;
    }

    Pairs<String> labels = Pairs.empty();
    Pairs<Object> fields = Pairs.empty();
    for (Map.Entry<String, Object> part :
        ((Struct) Shrinker.shrink(whole, room)).fields().entrySet()) {
      String key = part.getKey();
      if (key.equals(MESSAGE)) {
        entry.message = (String) part.getValue();
      } else if (key.startsWith(LABEL)) {
        labels = labels.with(key.substring(1), (String) part.getValue());
      } else {
        fields = fields.with(key.startsWith(FIELD) ? key.substring(1) : key, part.getValue());
      }
    }
    entry.labels = labels.freeze();
    entry.fields = fields.freeze();
    return true;
  }
}
