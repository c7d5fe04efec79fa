package dev.sluice.internal.value;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/**
 * Remembers something about each class, and pins no class loader. A map would pin the loaders below
 * ours, and a {@code ClassValue} on a class from above would pin ours, so each gets the other.
 */
public final class ClassCache<T> {
  private final Function<Class<?>, T> compute;
  private final Map<Class<?>, T> lasting = new ConcurrentHashMap<>();
  private final ClassValue<T> unloadable =
      new ClassValue<>() {
        @Override
        protected T computeValue(Class<?> type) {
          return compute.apply(type);
        }
      };

  public ClassCache(Function<Class<?>, T> compute) {
    this.compute = compute;
  }

  public T get(Class<?> type) {
    T known = lasting.get(type);
    if (known != null) {
      return known;
    }
    if (Reflection.mayBeUnloaded(type)) {
      return unloadable.get(type);
    }
    T computed = compute.apply(type); // Outside the map's lock, since it may load classes.
    lasting.put(type, computed);
    return computed;
  }
}
