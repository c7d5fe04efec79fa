package dev.sluice.context.internal;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A small ordered map in one flat array, which the hot path walks by index without an iterator.
 *
 * <p>One thread fills an instance and then {@linkplain #freeze freezes} it. From then on it never
 * changes and may be shared: {@link #with} answers with a copy.
 */
public final class Pairs<V> extends AbstractMap<String, V> {
  private static final int FIRST_CAPACITY = 6;
  private static final Pairs<?> EMPTY = new Pairs<>(new Object[0], 0, (short) 0).freeze();

  private @Nullable Object[] slots;
  private int size;

  /** A bit is set for each key's hash, so that most new keys need no search. */
  private short keyBits;

  private boolean frozen;

  private Pairs(@Nullable Object[] slots, int size, short keyBits) {
    this.slots = slots;
    this.size = size;
    this.keyBits = keyBits;
  }

  @SuppressWarnings("unchecked")
  public static <V> Pairs<V> empty() {
    return (Pairs<V>) EMPTY;
  }

  /** Returns an empty one that is not frozen. */
  public static <V> Pairs<V> withCapacity(int capacity) {
    return new Pairs<>(new Object[2 * Math.max(1, capacity)], 0, (short) 0);
  }

  /** Returns the map itself if it is a {@code Pairs} already, else a frozen copy. */
  public static <V> Pairs<V> of(Map<String, V> map) {
    if (map instanceof Pairs<V> pairs) {
      return pairs;
    }
    Pairs<V> copy = map.isEmpty() ? empty() : withCapacity(map.size());
    map.forEach(copy::append); // A map's keys are distinct, so none needs a search.
    return copy.freeze();
  }

  /** Sets a key, in place unless frozen. A key that is already there keeps its position. */
  public Pairs<V> with(String key, @Nullable V value) {
    Pairs<V> target = frozen ? thawedCopy() : this;
    target.set(key, value);
    return target;
  }

  /** Returns a frozen copy with this pair, and with room for no more. */
  public Pairs<V> plus(String key, @Nullable V value) {
    Pairs<V> copy = new Pairs<>(Arrays.copyOf(slots, 2 * (size + 1)), size, keyBits);
    copy.set(key, value);
    return copy.freeze();
  }

  /** Returns the frozen union of two frozen maps, sharing one of them when the other is empty. */
  public Pairs<V> overriddenBy(Pairs<V> other) {
    if (size == 0) {
      return other;
    }
    Pairs<V> union = this;
    for (int i = 0; i < other.size; i++) {
      union = union.with(other.key(i), other.value(i));
    }
    return union.freeze();
  }

  public Pairs<V> freeze() {
    if (!frozen) { // Shared instances are only ever read.
      frozen = true;
    }
    return this;
  }

  @SuppressWarnings("NullAway") // Slots below size hold a key.
  public String key(int index) {
    return (String) slots[2 * index];
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // Null only where the owner stored one.
  public V value(int index) {
    return (V) slots[2 * index + 1];
  }

  /**
   * Whether it has the very same objects in the same order, which is quicker to tell than equality.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean isSameAs(Pairs<V> other) {
    boolean same = size == other.size;
    for (int i = 0; same && other != this && i < 2 * size; i++) {
      same = slots[i] == other.slots[i];
    }
    return same;
  }

  /** Returns how many pairs it has room for. */
  public int capacity() {
    return slots.length / 2;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public boolean containsKey(@Nullable Object key) {
    return key instanceof String name && indexOf(name) >= 0;
  }

  @Override
  public @Nullable V get(@Nullable Object key) {
    int index = key instanceof String name ? indexOf(name) : -1;
    return index < 0 ? null : value(index);
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super V> action) {
    for (int i = 0; i < size; i++) {
      action.accept(key(i), value(i));
    }
  }

  @Override
  public Set<Map.Entry<String, V>> entrySet() {
    Map<String, V> copy = new LinkedHashMap<>();
    for (int i = 0; i < size; i++) {
      copy.put(key(i), value(i));
    }
    return Collections.unmodifiableMap(copy).entrySet();
  }

  private Pairs<V> thawedCopy() {
    return size == 0
        ? withCapacity(FIRST_CAPACITY)
        : new Pairs<>(Arrays.copyOf(slots, 2 * (size + FIRST_CAPACITY)), size, keyBits);
  }

  private void set(String key, @Nullable V value) {
    int index = indexOf(key);
    if (index < 0) {
      append(key, value);
    } else {
      slots[2 * index + 1] = value;
    }
  }

  private void append(String key, @Nullable V value) {
    if (2 * size == slots.length) {
      slots = Arrays.copyOf(slots, 2 * slots.length);
    }
    slots[2 * size] = key;
    slots[2 * size + 1] = value;
    keyBits = (short) (keyBits | bitOf(key.hashCode()));
    size++;
  }

  private static int bitOf(int hash) {
    return 1 << (hash & (Short.SIZE - 1));
  }

  private int indexOf(String key) {
    int hash = key.hashCode();
    if ((keyBits & bitOf(hash)) != 0) {
      for (int i = 0; i < size; i++) {
        if (key(i).hashCode() == hash && key(i).equals(key)) {
          return i;
        }
      }
    }
    return -1;
  }
}
