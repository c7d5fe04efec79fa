package dev.sluice.internal.value;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Whether a class tells Jackson how to write it, by annotations or by an interface.
 *
 * @param any also true for the annotations that both versions share
 * @param ignoresRelation whether it keeps out of its JSON a member that may lead far
 */
public record JacksonUse(boolean any, boolean version2, boolean version3, boolean ignoresRelation) {
  static final JacksonUse NONE = new JacksonUse(false, false, false, false);

  /** Of a container's supertypes, whose methods run to thousands, no member is read. */
  static JacksonUse of(Class<?> type, boolean isContainer) {
    Set<Class<?>> used = new HashSet<>();
    boolean ignoresRelation = false;
    for (Class<?> owner : Reflection.hierarchyOf(type)) {
      if (!Reflection.isOfJdk(owner)) {
        used.add(owner);
        List<AnnotatedElement> elements =
            isContainer && owner != type ? List.of(owner) : annotatedIn(owner);
        elements.forEach(element -> addAnnotations(element, used));
        ignoresRelation |= elements.stream().anyMatch(JacksonUse::isIgnoredRelation);
      }
    }
    boolean version2 = hasPackage(used, "com.fasterxml.jackson.databind.");
    boolean version3 = hasPackage(used, "tools.jackson.databind.");
    return new JacksonUse(
        version2 || version3 || hasPackage(used, "com.fasterxml.jackson.annotation."),
        version2,
        version3,
        ignoresRelation);
  }

  private static boolean isIgnoredRelation(AnnotatedElement element) {
    Class<?> type =
        element instanceof Field field
            ? field.getType()
            : element instanceof Method getter ? getter.getReturnType() : null;
    return type != null
        && !(Reflection.isOfJdk(type) && Modifier.isFinal(type.getModifiers()))
        && Stream.of(JsonIgnore.class, JsonIgnoreProperties.class, JsonBackReference.class)
            .anyMatch(element::isAnnotationPresent);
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
      if (!Reflection.isOfJdk(type) && used.add(type)) {
        addAnnotations(type, used);
      }
    }
  }

  private static boolean hasPackage(Set<Class<?>> types, String prefix) {
    return types.stream().anyMatch(type -> type.getName().startsWith(prefix));
  }
}
