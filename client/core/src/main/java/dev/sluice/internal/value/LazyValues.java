package dev.sluice.internal.value;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a lazy relation or value has its content, without making it fetch that. It knows
 * the types by name, and calls only their public methods.
 */
public final class LazyValues {
  /** Stands for the content that is not there yet. */
  public static final String NOT_LOADED = "[not loaded]";

  private static final String HIBERNATE_PROXY = "org.hibernate.proxy.HibernateProxy";

  /** The method that says whether the content is there. */
  private static final Map<String, String> TESTS =
      Map.of(
          "org.hibernate.collection.spi.PersistentCollection", "wasInitialized",
          "org.eclipse.persistence.indirection.IndirectContainer", "isInstantiated",
          "kotlin.Lazy", "isInitialized");

  private LazyValues() {}

  /** Returns the methods that this class needs for such a type, and none for any other. */
  static List<Method> accessorsOf(Class<?> type) {
    for (Class<?> owner : Reflection.hierarchyOf(type)) {
      String test = TESTS.get(owner.getName());
      if (owner.getName().equals(HIBERNATE_PROXY)) {
        Method initializer = method(owner, "getHibernateLazyInitializer");
        return List.of(
            initializer,
            method(initializer.getReturnType(), "isUninitialized"),
            method(initializer.getReturnType(), "getImplementation"));
      } else if (test != null) {
        return Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)
            ? List.of(method(owner, test))
            : Stream.of(test, "getValue")
                .flatMap(name -> Stream.ofNullable(Reflection.method(owner, name)))
                .toList();
      }
    }
    return List.of();
  }

  /** False for any value that is not lazy. */
  public static boolean isUnloaded(@Nullable Object value) throws IOException {
    ClassProfile shape = value == null ? null : ClassProfile.of(value.getClass());
    if (value == null || shape == null || shape.kind() != ClassProfile.Kind.LAZY) {
      return false;
    }
    Object first = shape.call(0, value);
    return first instanceof Boolean loaded ? !loaded : (Boolean) shape.call(1, first);
  }

  /**
   * Returns the content of one that is loaded. A container's is a view, since its text may load.
   */
  public static @Nullable Object contentOf(Object loaded) throws IOException {
    if (loaded instanceof Collection<?> elements) {
      return Collections.unmodifiableCollection(elements);
    } else if (loaded instanceof Map<?, ?> map) {
      return Collections.unmodifiableMap(map);
    }
    ClassProfile shape = ClassProfile.of(loaded.getClass());
    Object first = shape.call(0, loaded);
    return first instanceof Boolean ? shape.call(1, loaded) : shape.call(2, first);
  }

  private static Method method(Class<?> owner, String name) {
    Method method = Reflection.method(owner, name);
    if (method == null) {
      throw new NoSuchMethodError(name);
    }
    return method;
  }
}
