package dev.sluice.internal.mapper;

import dev.sluice.internal.value.Reflection;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Undoes what Kotlin's compiler does to the names and types of properties, without its library. */
final class KotlinProperties {
  /**
   * The standard value classes whose stored number is not their value, by the hash that the
   * compiler appends to a getter of that type.
   */
  private static final Map<String, String> ENCODED =
      Map.of(
          "UwyO8pc", "kotlin.time.Duration",
          "pVg5ArA", "kotlin.UInt",
          "s-VKNKU", "kotlin.ULong",
          "Mh2AYeg", "kotlin.UShort",
          "w2LRezQ", "kotlin.UByte");

  private KotlinProperties() {}

  /**
   * Returns the name in the source, such as {@code isOpen} or {@code xCoord}; null if not Kotlin's.
   */
  static @Nullable String nameOf(Method getter) {
    if (getter.getParameterCount() > 0
        || !Reflection.isAnnotated(getter.getDeclaringClass(), "kotlin.Metadata")) {
      return null;
    }
    String plain = getter.getName().replaceFirst("[-$].*", "");
    if (plain.matches("is[^a-z].*")) {
      return plain;
    }
    if (!plain.matches("get[^a-z].*")) {
      return null;
    }
    String capitalised = plain.substring(3);
    return Reflection.fieldsOf(getter.getDeclaringClass()).stream()
        .map(Field::getName)
        .filter(name -> name.equals(capitalised))
        .findFirst()
        .orElse(Character.toLowerCase(capitalised.charAt(0)) + capitalised.substring(1));
  }

  /** Returns the method that prints the real value of what the getter returns, if it needs one. */
  static @Nullable Method printerFor(Method getter) {
    String name = ENCODED.get(getter.getName().substring(getter.getName().indexOf('-') + 1));
    ClassLoader loader = getter.getDeclaringClass().getClassLoader();
    return name == null
        ? null
        : Reflection.method(loader, name, "toString-impl", getter.getReturnType());
  }
}
