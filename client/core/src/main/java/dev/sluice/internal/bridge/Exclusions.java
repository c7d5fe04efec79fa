package dev.sluice.internal.bridge;

import dev.sluice.internal.value.Values;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What the application's own format leaves out of a line, and so its entry too.
 *
 * @param mdc the keys of the MDC that are left out
 * @param paths keys of any kind, and members of their values, joined by dots; {@code *} is all
 */
public record Exclusions(Predicate<String> mdc, Set<String> paths) {
  public static final Exclusions NONE = new Exclusions(key -> false, Set.of());

  public Exclusions and(Exclusions other) {
    Set<String> all = new HashSet<>(paths);
    all.addAll(other.paths);
    return new Exclusions(mdc.or(other.mdc), all);
  }

  boolean coverMdc(String key) {
    return mdc.test(key) || cover(key);
  }

  boolean cover(String path) {
    if (paths.isEmpty()) {
      return false;
    }
    int dot = path.lastIndexOf('.');
    return paths.contains(path) || (dot < 0 ? paths.contains("*") : cover(path.substring(0, dot)));
  }

  /** Returns the snapshot at this path without the members that are left out. */
  Object prune(String path, Object snapshot) {
    if (paths.isEmpty()) {
      return snapshot;
    } else if (snapshot instanceof Values.Items items) {
      return Values.Items.of(items.values().stream().map(item -> prune(path, item)).toList());
    } else if (snapshot instanceof Values.Struct struct) {
      Map<String, Object> kept = new LinkedHashMap<>();
      struct
          .fields()
          .forEach(
              (name, member) -> {
                if (!cover(path + "." + name)) {
                  kept.put(name, prune(path + "." + name, member));
                }
              });
      return Values.Struct.of(kept);
    }
    return snapshot;
  }
}
