package dev.sluice.internal.entry;

import dev.sluice.context.internal.Pairs;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.Shrinker;
import dev.sluice.internal.value.StackText;
import dev.sluice.internal.value.Text;
import dev.sluice.internal.value.Values;
import java.util.LinkedHashMap;
import java.util.Map;

/** Cuts an entry to fit the service's limits and a number of bytes, and marks it if it had to. */
public final class Fitter {
  // Message, labels and fields are shrunk as one object, whose keys start with their kind.
  private static final String MESSAGE = "m";
  private static final String LABEL = "l";
  private static final String FIELD = "f";
  private static final int MARK_BYTES = 64;
  private static final int LEAST_ROOM = 512;

  /** What was cut to a limit still weighs this much, so lighter entries need no search for cuts. */
  private static final int LEAST_CUT_WEIGHT = Limits.NAME_BYTES;

  private Fitter() {}

  /** Returns how long an entry may be, so that the service takes it and its text fits the queue. */
  public static long maxBytes(long queueBytes) {
    return Math.min(Limits.ENTRY_BYTES, queueBytes / 2);
  }

  /** Also cuts it to a weight, which for many small values is far more than their length. */
  public static Entry fitToQueue(Entry entry, long maxWeight) {
    long maxBytes = maxBytes(maxWeight);
    Entry fitted = fit(entry, maxBytes);
    for (long room = maxBytes; fitted.weight() > maxWeight && room > LEAST_ROOM; ) {
      room = room * 3 / 4;
      fitted = fit(entry, room);
    }
    return fitted;
  }

  /** Returns the entry itself if it fits. */
  @SuppressWarnings("ReferenceEquality")
  public static Entry fit(Entry entry, long maxBytes) {
    Entry fitted = fitLabels(entry);
    if ((long) fitted.weight() * EntryWeigher.MOST_BYTES_PER_WEIGHT > maxBytes) {
      fitted = fitWhole(fitted, maxBytes);
    }
    if (fitted == entry && (entry.weight() < LEAST_CUT_WEIGHT || !anyIsCut(entry.fields()))) {
      return entry;
    }
    return marked(fitted);
  }

  /** Returns a copy with the label that says that something was cut. */
  public static Entry marked(Entry entry) {
    Pairs<String> labels =
        firstOf(entry.labels(), Limits.LABELS - 1).with(ChangeLabels.TRUNCATED, "true");
    return entry.with(entry.message(), entry.fields(), labels.freeze());
  }

  /** Large values are cut as they are captured, often to less than an entry's limit. */
  private static boolean anyIsCut(Pairs<Object> fields) {
    for (int i = 0; i < fields.size(); i++) {
      if (Values.isCut(fields.value(i))) {
        return true;
      }
    }
    return false;
  }

  private static Entry fitLabels(Entry entry) {
    Pairs<String> labels = entry.labels();
    boolean surelyFit = labels.size() <= Limits.LABELS;
    for (int i = 0; surelyFit && i < labels.size(); i++) {
      surelyFit =
          labels.key(i).length() <= Limits.KEY_BYTES / 3
              && labels.value(i).length() <= Limits.LABEL_VALUE_BYTES / 3;
    }
    if (surelyFit) {
      return entry;
    }
    Pairs<String> kept = firstOf(labels, Limits.LABELS).freeze();
    return kept.equals(labels) ? entry : entry.with(entry.message(), entry.fields(), kept);
  }

  private static Pairs<String> firstOf(Pairs<String> labels, int count) {
    Pairs<String> kept = Pairs.empty();
    for (int i = 0; i < Math.min(count, labels.size()); i++) {
      kept =
          kept.with(
              Text.clip(labels.key(i), Limits.KEY_BYTES),
              StackText.clip(labels.value(i), Limits.LABEL_VALUE_BYTES));
    }
    return kept;
  }

  private static Entry fitWhole(Entry given, long maxBytes) {
    Entry entry = given.withErrorAsFields();
    Map<String, Object> parts = new LinkedHashMap<>();
    parts.put(MESSAGE, entry.message());
    entry.labels().forEach((key, value) -> parts.put(LABEL + key, value));
    entry.fields().forEach((key, value) -> parts.put(FIELD + key, value));
    Values.Struct whole = Values.Struct.of(parts);
    long room =
        Math.max(
            LEAST_ROOM,
            maxBytes - EntryWeigher.mostFixedBytes(entry.topic(), entry.parts()) - MARK_BYTES);
    if (Shrinker.bytesOf(whole) <= room) {
      return given;
    }
    String message = Text.CUT;
    Pairs<String> labels = Pairs.empty();
    Pairs<Object> fields = Pairs.empty();
    for (Map.Entry<String, Object> part :
        ((Values.Struct) Shrinker.shrink(whole, room)).fields().entrySet()) {
      String key = part.getKey();
      if (key.equals(MESSAGE)) {
        message = (String) part.getValue();
      } else if (key.startsWith(LABEL)) {
        labels = labels.with(key.substring(1), (String) part.getValue());
      } else {
        fields = fields.with(key.startsWith(FIELD) ? key.substring(1) : key, part.getValue());
      }
    }
    return entry.with(message, fields.freeze(), labels.freeze());
  }
}
