package dev.sluice.internal.value;

import static java.util.stream.Collectors.toSet;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How a class's getters relate to its fields. In a class that only carries data, they mirror each
 * other. A library's time, tree or connection hides its fields, and computes what it returns.
 *
 * @param exposeMoreThanElements as those of a page of results do; of a mere container, getters show
 *     only its elements and flags
 */
record GetterSurvey(
    boolean exist, boolean mirrorFields, boolean exposeMoreThanElements, boolean doIo) {
  private static final Pattern DECORATION = Pattern.compile("^(?:get|is|m)(?=[^a-z])|_|-.*");

  static GetterSurvey of(Class<?> type) {
    List<Method> getters = Stream.of(type.getMethods()).filter(GetterSurvey::isGetter).toList();
    Set<String> properties =
        getters.stream().map(getter -> propertyOf(getter.getName())).collect(toSet());
    Set<String> computed = new HashSet<>(properties);
    int exposed = 0;
    int hidden = 0;
    boolean besideElements = false;
    for (Field field : Reflection.fieldsOf(type)) {
      String property = propertyOf(field.getName());
      if (properties.contains(property) || Modifier.isPublic(field.getModifiers())) {
        exposed++;
        besideElements |= isBesideElements(field.getType());
        computed.remove(property);
      } else if (!Modifier.isTransient(field.getModifiers()) && !field.getName().contains("$")) {
        hidden++;
      }
    }
    boolean mirror = exposed > hidden && exposed >= computed.size();
    return new GetterSurvey(
        exposed + computed.size() > 0,
        mirror,
        exposed > 1 || (besideElements && mirror),
        getters.stream().anyMatch(Reflection::doesIo));
  }

  private static boolean isGetter(Method method) {
    String name = method.getName();
    return method.getParameterCount() == 0
        && !Modifier.isStatic(method.getModifiers())
        && method.getDeclaringClass() != Object.class
        && method.getReturnType() != void.class
        && (name.startsWith("get") || name.startsWith("is"))
        && !name.equals("get")
        && !name.contains("$"); // Internal, in Kotlin.
  }

  /** Makes one of {@code getName}, {@code _name}, {@code mName} and Kotlin's {@code getName-x1}. */
  static String propertyOf(String member) {
    return DECORATION.matcher(member).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static boolean isBesideElements(Class<?> type) {
    return type != boolean.class
        && !type.isArray()
        && !Iterable.class.isAssignableFrom(type)
        && !Map.class.isAssignableFrom(type);
  }
}
