package dev.sluice.internal.value;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * How a class's getters relate to its fields. In a class that only carries data, they mirror each
 * other. A library's time, tree or connection hides its fields, and computes what it returns.
 */
final class GetterSurvey {
  private static final Pattern DECORATION = Pattern.compile("^(?:get|is|m)(?=[^a-z])|_|-.*");

  private int exposedFields;
  private int hiddenFields;
  private int computed;
  private boolean exposesMoreThanElements;
  private boolean doesIo;

  GetterSurvey(Class<?> type) {
    Map<String, Method> getters = new HashMap<>();
    for (Method method : type.getMethods()) {
      if (isGetter(method)) {
        getters.put(propertyOf(method.getName()), method);
        doesIo |= Reflection.doesIo(method);
      }
    }
    Set<Method> backed = new HashSet<>();
    for (Field field : Reflection.fieldsOf(type)) {
      Method getter = getters.get(propertyOf(field.getName()));
      if (getter != null || Modifier.isPublic(field.getModifiers())) {
        exposedFields++;
        exposesMoreThanElements |= isBesideElements(field.getType());
        backed.add(getter);
      } else if (!Modifier.isTransient(field.getModifiers()) && !field.getName().contains("$")) {
        hiddenFields++;
      }
    }
    computed = (int) getters.values().stream().filter(getter -> !backed.contains(getter)).count();
  }

  boolean mirrorFields() {
    return exposedFields > hiddenFields && exposedFields >= computed;
  }

  boolean exist() {
    return exposedFields + computed > 0;
  }

  /** As a page of results does. Of a mere container, getters show only its elements and flags. */
  boolean exposeMoreThanElements() {
    return exposedFields > 1 || (exposesMoreThanElements && mirrorFields());
  }

  boolean doIo() {
    return doesIo;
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
