package dev.sluice.internal.value;

import static dev.sluice.internal.value.Reflection.call;
import static dev.sluice.internal.value.Reflection.method;
import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to reach the content of a wrapper, such as an optional or a lazy relation. It calls only
 * public methods, which it finds by name. Each factory returns null for a class of another kind.
 *
 * @param isPresent tells whether the content is there, without fetching it
 */
public record ContentAccess(
    Predicate<Object> isPresent, Function<Object, @Nullable Object> content) {
  /** For a value that is no wrapper. */
  static final ContentAccess ITSELF = new ContentAccess(value -> true, value -> value);

  private static final String HIBERNATE_PROXY = "org.hibernate.proxy.HibernateProxy";

  /** The method with which each lazy type says whether its content is there. */
  private static final Map<String, String> LOADED_TESTS =
      Map.of(
          "org.hibernate.collection.spi.PersistentCollection", "wasInitialized",
          "org.eclipse.persistence.indirection.IndirectContainer", "isInstantiated",
          "kotlin.Lazy", "isInitialized");

  static @Nullable ContentAccess ofLazy(Class<?> type) {
    for (Class<?> owner : Reflection.hierarchyOf(type)) {
      String testName = LOADED_TESTS.get(owner.getName());
      if (owner.getName().equals(HIBERNATE_PROXY)) {
        Method initializer = requireNonNull(method(owner, "getHibernateLazyInitializer"));
        Method test = method(initializer.getReturnType(), "isUninitialized");
        Method getter = method(initializer.getReturnType(), "getImplementation");
        return new ContentAccess(
            proxy -> !(Boolean) call(test, call(initializer, proxy)),
            proxy -> call(getter, call(initializer, proxy)));
      } else if (testName != null) {
        Method test = method(owner, testName);
        Method getter = method(owner, "getValue");
        return new ContentAccess(lazy -> (Boolean) call(test, lazy), lazy -> loaded(lazy, getter));
      }
    }
    return null;
  }

  static @Nullable ContentAccess ofOptional(Class<?> type) {
    Method test = first(type, boolean.class, "isPresent", "isDefined");
    Method getter = first(type, Object.class, "get");
    return test == null || getter == null
        ? null
        : new ContentAccess(value -> (Boolean) call(test, value), value -> call(getter, value));
  }

  /** For a wrapper that always has its content, which the first of these methods returns. */
  static @Nullable ContentAccess ofView(Class<?> type, Class<?> returned, String... names) {
    Method getter = first(type, returned, names);
    return getter == null ? null : new ContentAccess(value -> true, value -> call(getter, value));
  }

  public @Nullable Object contentOrNull(Object wrapper) {
    return isPresent.test(wrapper) ? content.apply(wrapper) : null;
  }

  /** A container's content is a view, since its own text may load. */
  private static Object loaded(Object lazy, @Nullable Method getter) {
    if (lazy instanceof Collection<?> elements) {
      return Collections.unmodifiableCollection(elements);
    }
    return lazy instanceof Map<?, ?> map ? Collections.unmodifiableMap(map) : call(getter, lazy);
  }

  private static @Nullable Method first(Class<?> type, Class<?> returned, String... names) {
    return Stream.of(names)
        .map(name -> method(type, name))
        .filter(method -> method != null && returned.isAssignableFrom(method.getReturnType()))
        .findFirst()
        .orElse(null);
  }
}
