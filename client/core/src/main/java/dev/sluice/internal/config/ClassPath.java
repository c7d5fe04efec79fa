package dev.sluice.internal.config;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds optional modules by name: a service file costs a read, and a fat jar may lose it. */
public final class ClassPath {
  private ClassPath() {}

  public static boolean has(String className) {
    return find(className) != null;
  }

  public static @Nullable Class<?> find(String className) {
    try {
      return Class.forName(className, false, ClassPath.class.getClassLoader());
    } catch (ClassNotFoundException | LinkageError absent) {
      return null;
    }
  }

  /** Runs the class's static initialiser, if there is such a class. */
  public static void initialise(String className) {
    try {
      Class.forName(className);
    } catch (ClassNotFoundException absent) {
      // Then nothing can break.
    }
  }

  /** Returns a new instance of the class, unless it or something that it needs is absent. */
  public static <T> Optional<T> create(String className, Class<T> type) {
    try {
      return Optional.of(Class.forName(className).asSubclass(type).getConstructor().newInstance());
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }
}
