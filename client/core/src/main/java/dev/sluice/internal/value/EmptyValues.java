package dev.sluice.internal.value;

import java.util.LinkedHashMap;
import java.util.Map;

/** Leaves out the members that say nothing. An array keeps its items, whose positions matter. */
public final class EmptyValues {
  private EmptyValues() {}

  public static Map<String, Object> omitFrom(Map<String, Object> snapshots) {
    Map<String, Object> kept = new LinkedHashMap<>();
    snapshots.forEach(
        (key, snapshot) -> {
          Object rest = pruned(snapshot);
          if (!isEmpty(rest)) {
            kept.put(key, rest);
          }
        });
    return kept;
  }

  private static Object pruned(Object snapshot) {
    if (snapshot instanceof Values.Struct struct) {
      return Values.Struct.of(omitFrom(struct.fields()));
    }
    return snapshot instanceof Values.Items items
        ? Values.Items.of(items.values().stream().map(EmptyValues::pruned).toList())
        : snapshot;
  }

  private static boolean isEmpty(Object snapshot) {
    return snapshot instanceof Values.Null
        || snapshot.equals("")
        || (snapshot instanceof Values.Struct struct && struct.fields().isEmpty())
        || (snapshot instanceof Values.Items items && items.values().isEmpty());
  }
}
