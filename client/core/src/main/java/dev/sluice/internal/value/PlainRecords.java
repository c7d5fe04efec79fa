package dev.sluice.internal.value;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads, without Jackson, the records of which it is certain what a default mapper would write:
 * those without annotations or getters, whose components have only the most common types.
 */
final class PlainRecords {
  private static final Set<Class<?>> LEAVES =
      Set.of(
          boolean.class,
          int.class,
          long.class,
          double.class,
          Boolean.class,
          Integer.class,
          Long.class,
          Double.class,
          String.class,
          BigDecimal.class,
          Instant.class,
          UUID.class);

  /** Empty for any other class. */
  private static final ClassCache<List<Method>> ACCESSORS =
      new ClassCache<>(PlainRecords::accessorsOf);

  private PlainRecords() {}

  /** Returns false, and writes nothing, if the value is not such a record. */
  static boolean walk(Object value, SnapshotBuilder out) {
    List<Method> accessors = ACCESSORS.get(value.getClass());
    if (accessors.isEmpty()) {
      return false;
    }
    out.startStruct(value, accessors.size());
    int depth = out.depth();
    for (int i = 0; i < accessors.size(); i++) {
      Method accessor = accessors.get(i);
      try {
        out.name(accessor.getName());
        walkComponent(accessor.invoke(value, (Object[]) null), out);
      } catch (Throwable fault) {
        out.recover(depth, accessor.getName(), fault);
      }
    }
    out.end();
    return true;
  }

  /** As with Jackson, a fault in an element costs its whole component. */
  private static void walkComponent(@Nullable Object value, SnapshotBuilder out) {
    if (value instanceof Instant time) {
      out.scalar(InstantText.print(time));
    } else if (!Values.isSnapshot(value)
        && value instanceof Collection<?> elements
        && ClassProfile.of(value.getClass()).isOfJdk()) {
      out.startItems(value);
      for (Object element : elements) {
        walkComponent(element, out);
      }
      out.end();
    } else {
      out.value(value);
    }
  }

  private static List<Method> accessorsOf(Class<?> type) {
    try {
      if (!isPlain(type, new HashSet<>())) {
        return List.of();
      }
      List<Method> accessors =
          Stream.of(type.getRecordComponents()).map(RecordComponent::getAccessor).toList();
      return accessors.stream().allMatch(Method::trySetAccessible) ? accessors : List.of();
    } catch (LinkageError | TypeNotPresentException signatureNamesAnAbsentClass) {
      return List.of();
    }
  }

  private static boolean isPlain(Type type, Set<Class<?>> seen) {
    if (type instanceof ParameterizedType generic) {
      return (generic.getRawType() == List.class || generic.getRawType() == Set.class)
          && isPlain(generic.getActualTypeArguments()[0], seen);
    }
    if (!(type instanceof Class<?> plain)) {
      return false;
    }
    if (LEAVES.contains(plain) || !seen.add(plain)) {
      return true;
    }
    if (!(plain.isEnum() || plain.isRecord()) || ClassProfile.of(plain).jackson().any()) {
      return false;
    }
    return plain.isEnum()
        || (ClassProfile.of(plain).kind() == ClassProfile.Kind.BEAN
            && !GetterSurvey.of(plain).exist()
            && Stream.of(plain.getRecordComponents())
                .allMatch(component -> isPlain(component.getGenericType(), seen)));
  }
}
