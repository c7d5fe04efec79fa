package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The JDK's reflection, made handy. Most questions are slow, so callers keep the answers. */
public final class Reflection {
  private Reflection() {}

  public static boolean isOfJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** Whether Sluice could outlive the class, as it does an application that is redeployed. */
  public static boolean mayBeUnloaded(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    ClassLoader lasting = Reflection.class.getClassLoader();
    while (lasting != null && lasting != loader) {
      lasting = lasting.getParent();
    }
    return lasting != loader;
  }

  /** Returns the class itself, and all that it extends or implements. */
  public static Set<Class<?>> hierarchyOf(Class<?> type) {
    Set<Class<?>> all = new LinkedHashSet<>();
    addHierarchy(type, all);
    return all;
  }

  /** Whether the class, or one that it extends or implements, has such a name. */
  public static boolean isAny(Class<?> type, Predicate<String> name) {
    return hierarchyOf(type).stream().map(Class::getName).anyMatch(name);
  }

  /** Whether the class itself has an annotation whose name starts so. */
  public static boolean isAnnotated(Class<?> type, String prefix) {
    return Stream.of(type.getDeclaredAnnotations())
        .anyMatch(mark -> mark.annotationType().getName().startsWith(prefix));
  }

  private static void addHierarchy(@Nullable Class<?> type, Set<Class<?>> all) {
    if (type != null && all.add(type)) {
      addHierarchy(type.getSuperclass(), all);
      for (Class<?> implemented : type.getInterfaces()) {
        addHierarchy(implemented, all);
      }
    }
  }

  /**
   * Returns the instance fields that the class's authors wrote, inherited ones included, or none if
   * the type of one is absent.
   */
  public static List<Field> fieldsOf(Class<?> type) {
    try {
      return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
          .flatMap(owner -> Stream.of(owner.getDeclaredFields()))
          .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
          .toList();
    } catch (LinkageError fieldOfAnAbsentClass) {
      return List.of();
    }
  }

  /** As {@code getConnection} and {@code getInputStream} do, which must never be called. */
  public static boolean doesIo(Method getter) {
    return Stream.of(getter.getExceptionTypes())
        .anyMatch(
            thrown ->
                IOException.class.isAssignableFrom(thrown)
                    || thrown.getName().equals("java.sql.SQLException"));
  }

  /** Finds a public instance method without parameters, in a supertype that we may call it on. */
  static @Nullable Method method(Class<?> type, String name) {
    for (Class<?> owner : hierarchyOf(type)) {
      try {
        Method method = owner.getMethod(name);
        if (!Modifier.isStatic(method.getModifiers()) && method.trySetAccessible()) {
          return method;
        }
      } catch (NoSuchMethodException absent) {
        if (owner == type) {
          return null;
        }
      }
    }
    return null;
  }

  /** Finds a public method of a class that may be absent, and runs none of its code. */
  public static @Nullable Method method(
      @Nullable ClassLoader loader, String className, String name, Class<?>... parameters) {
    try {
      return Class.forName(className, false, loader).getMethod(name, parameters);
    } catch (ReflectiveOperationException | LinkageError absent) {
      return null;
    }
  }

  /** Views any array, primitive or not. */
  static Iterable<Object> elementsOf(Object array) {
    return array instanceof Object[] objects
        ? Arrays.asList(objects)
        : () ->
            IntStream.range(0, Array.getLength(array))
                .mapToObj(i -> Array.get(array, i))
                .iterator();
  }

  public static Object call(@Nullable Method method, @Nullable Object target, Object... arguments) {
    try {
      return requireNonNull(method).invoke(target, arguments);
    } catch (ReflectiveOperationException fault) {
      throw new UndeclaredThrowableException(fault);
    }
  }
}
