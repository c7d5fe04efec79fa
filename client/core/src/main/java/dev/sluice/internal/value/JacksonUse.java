package dev.sluice.internal.value;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Whether a class tells Jackson how to write it, by annotations or by an interface.
 *
 * @param any also true for the annotations that both versions share
 */
public record JacksonUse(boolean any, boolean version2, boolean version3) {
  static final JacksonUse NONE = new JacksonUse(false, false, false);

  /** Of a container's supertypes, whose methods run to thousands, no member is read. */
  static JacksonUse of(Class<?> type, boolean isContainer) {
    Set<Class<?>> used = new HashSet<>();
    for (Class<?> owner : Types.hierarchyOf(type)) {
      if (!Types.isOfJdk(owner)) {
        used.add(owner);
        List<AnnotatedElement> elements =
            isContainer && owner != type ? List.of(owner) : annotatedIn(owner);
        elements.forEach(element -> addAnnotations(element, used));
      }
    }
    boolean version2 = hasPackage(used, "com.fasterxml.jackson.databind.");
    boolean version3 = hasPackage(used, "tools.jackson.databind.");
    return new JacksonUse(
        version2 || version3 || hasPackage(used, "com.fasterxml.jackson.annotation."),
        version2,
        version3);
  }

  private static List<AnnotatedElement> annotatedIn(Class<?> type) {
    List<AnnotatedElement> elements = new ArrayList<>(List.of(type));
    elements.addAll(List.of(type.getDeclaredFields()));
    elements.addAll(List.of(type.getDeclaredMethods()));
    for (var constructor : type.getDeclaredConstructors()) {
      elements.addAll(List.of(constructor.getParameters()));
    }
    return elements;
  }

  /** An annotation of the application's, such as {@code @Masked}, may bundle Jackson's. */
  private static void addAnnotations(AnnotatedElement element, Set<Class<?>> used) {
    for (Annotation annotation : element.getDeclaredAnnotations()) {
      Class<?> type = annotation.annotationType();
      if (!Types.isOfJdk(type) && used.add(type)) {
        addAnnotations(type, used);
      }
    }
  }

  private static boolean hasPackage(Set<Class<?>> types, String prefix) {
    return types.stream().anyMatch(type -> type.getName().startsWith(prefix));
  }
}
