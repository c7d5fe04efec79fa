package dev.sluice.internal.bridge;

import dev.sluice.internal.value.Limits;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Remembers what was lately made for each of a bounded number of names, without a lock. A race or a
 * collision only makes a value again.
 */
final class RecentByName<V> {
  private record Known<V>(String name, V value) {}

  private static final int SLOTS = 1024;

  private final AtomicReferenceArray<@Nullable Known<V>> slots = new AtomicReferenceArray<>(SLOTS);
  private final Function<String, V> make;

  RecentByName(Function<String, V> make) {
    this.make = make;
  }

  V get(String name) {
    int slot = name.hashCode() & (SLOTS - 1);
    Known<V> known = slots.get(slot);
    if (known == null || !known.name.equals(name)) {
      known = new Known<>(name, make.apply(name));
      if (name.length() <= Limits.NAME_BYTES) {
        slots.set(slot, known);
      }
    }
    return known.value;
  }
}
