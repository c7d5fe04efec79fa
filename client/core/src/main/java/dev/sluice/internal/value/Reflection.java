package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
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

  /** Whether the class is, extends or implements one of these, none of which need be present. */
  public static boolean isAny(Class<?> type, Set<String> names) {
    return hierarchyOf(type).stream().anyMatch(owner -> names.contains(owner.getName()));
  }

  private static void addHierarchy(@Nullable Class<?> type, Set<Class<?>> all) {
    if (type != null && all.add(type)) {
      addHierarchy(type.getSuperclass(), all);
      for (Class<?> implemented : type.getInterfaces()) {
        addHierarchy(implemented, all);
      }
    }
  }

  /** Returns no field of a class that has one whose type is absent. */
  static List<Field> loadableFieldsOf(Class<?> type) {
    try {
      return fieldsOf(type);
    } catch (LinkageError fieldOfAnAbsentClass) {
      return List.of();
    }
  }

  /** Returns the instance fields that the class's authors wrote, inherited ones included. */
  public static List<Field> fieldsOf(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers()) && !field.isSynthetic()) {
          fields.add(field);
        }
      }
    }
    return fields;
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

  /** Views any array, primitive or not, as a list. */
  static List<Object> elementsOf(Object array) {
    return new AbstractList<>() {
      @Override
      public Object get(int index) {
        return Array.get(array, index);
      }

      @Override
      public int size() {
        return Array.getLength(array);
      }
    };
  }

  static Object call(@Nullable Method method, Object target) {
    try {
      return requireNonNull(method).invoke(target);
    } catch (ReflectiveOperationException fault) {
      throw new ReadFailure(fault);
    }
  }

  static Method toStringOf(Class<?> type) {
    try {
      return (type.isInterface() || type.isPrimitive() ? Object.class : type).getMethod("toString");
    } catch (NoSuchMethodException impossible) {
      throw new AssertionError(impossible);
    }
  }
}
