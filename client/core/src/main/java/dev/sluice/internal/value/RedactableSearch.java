package dev.sluice.internal.value;

import dev.sluice.redact.Redactable;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Finds each {@link Redactable} that an object's {@code toString} may print. It reads fields and
 * the JDK's containers, so it runs none of the application's code and loads nothing lazily.
 */
public final class RedactableSearch {
  private static final ClassCache<List<AccessibleObject>> MEMBERS =
      new ClassCache<>(RedactableSearch::membersOf);

  private RedactableSearch() {}

  /** Whether the value is or holds one, within reach of a text of this length. */
  public static boolean areIn(@Nullable Object value, int printedLength) {
    return value instanceof Redactable
        || (value != null && !inside(value, printedLength).isEmpty());
  }

  /** Returns those inside the value, within reach of a text of this length. */
  static List<Redactable> inside(Object value, int printedLength) {
    if (!mayHold(value)) {
      return List.of();
    }
    List<Redactable> found = new ArrayList<>();
    Deque<Object> unvisited = new ArrayDeque<>(List.of(value));
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    seen.add(value);
    // What is printed takes up characters, so the length of the text bounds the search.
    long stepsLeft = 1024 + 4L * printedLength;
    while (stepsLeft > 0 && !unvisited.isEmpty()) {
      for (Object part : partsOf(unvisited.remove(), stepsLeft)) {
        stepsLeft--;
        if (part instanceof Redactable secretive && seen.add(part)) {
          found.add(secretive);
        } else if (part != null && mayHold(part) && seen.add(part)) {
          unvisited.add(part);
        }
      }
    }
    return found;
  }

  private static List<@Nullable Object> partsOf(Object value, long most) {
    List<@Nullable Object> parts = new ArrayList<>();
    try {
      if (!ClassProfile.isUnloaded(value)) {
        for (AccessibleObject member : MEMBERS.get(value.getClass())) {
          parts.add(
              member instanceof Field field ? field.get(value) : ((Method) member).invoke(value));
        }
        for (var each = elementsOf(value).iterator(); parts.size() < most && each.hasNext(); ) {
          parts.add(each.next());
        }
      }
    } catch (ReflectiveOperationException | RuntimeException changedMeanwhile) {
      // What was found so far still counts.
    }
    return parts;
  }

  private static Iterable<?> elementsOf(Object value) {
    if (value instanceof Object[] array) {
      return Arrays.asList(array);
    } else if (!keepsElementsInJdk(value.getClass())) {
      return List.of();
    } else if (value instanceof Map<?, ?> map) {
      return List.of(map.keySet(), map.values());
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return Arrays.asList(entry.getKey(), entry.getValue());
    } else if (value instanceof Optional<?> optional) {
      return optional.stream().toList();
    } else if (value instanceof AtomicReference<?> reference) {
      return Collections.singleton(reference.get());
    }
    return value instanceof Collection<?> collection ? collection : List.of();
  }

  private static boolean mayHold(Object value) {
    return !(value instanceof String || value instanceof Number)
        && (!MEMBERS.get(value.getClass()).isEmpty()
            || value instanceof Object[]
            || value instanceof Collection<?>
            || value instanceof Map<?, ?>
            || value instanceof Map.Entry<?, ?>
            || value instanceof Optional<?>
            || value instanceof AtomicReference<?>);
  }

  /** True of the JDK's containers and their subclasses, whose fields are closed to us. */
  private static boolean keepsElementsInJdk(Class<?> type) {
    Class<?> base = type;
    while (!Reflection.isOfJdk(base)) {
      base = base.getSuperclass();
    }
    return base == type || (base != Object.class && !Modifier.isAbstract(base.getModifiers()));
  }

  /** Returns the fields that could lead to one; of a record in a closed module, their accessors. */
  private static List<AccessibleObject> membersOf(Class<?> type) {
    List<AccessibleObject> members = new ArrayList<>();
    if (Reflection.isOfJdk(type) || ClassProfile.of(type).printer() == Object.class) {
      return members;
    }
    for (Field field : Reflection.fieldsOf(type)) {
      if (!Reflection.isOfJdk(field.getDeclaringClass()) && mayLeadToOne(field.getType())) {
        AccessibleObject member =
            field.trySetAccessible() ? field : Reflection.method(type, field.getName());
        if (member != null && (member == field || type.isRecord())) {
          members.add(member);
        }
      }
    }
    return members;
  }

  private static boolean mayLeadToOne(Class<?> declared) {
    return declared.isArray()
        ? mayLeadToOne(declared.getComponentType())
        : declared == Optional.class
            || !Reflection.isOfJdk(declared)
            || !Modifier.isFinal(declared.getModifiers());
  }
}
