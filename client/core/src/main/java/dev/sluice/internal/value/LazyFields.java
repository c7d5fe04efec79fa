package dev.sluice.internal.value;

import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a class whose getters may load something: a JPA entity, or a Kotlin class with a
 * property {@code by lazy}. Looking at a field loads nothing.
 */
public final class LazyFields {
  /** Stands for the content that is not there yet. */
  static final String NOT_LOADED = "[not loaded]";

  private static final String HIBERNATE = "org.hibernate.Hibernate";
  private static final String ENHANCED =
      "org.hibernate.engine.spi.PersistentAttributeInterceptable";
  private static final ClassCache<LazyFields> KNOWN = new ClassCache<>(LazyFields::new);

  /** Empty for any other class. */
  private final Map<String, Field> byProperty = new HashMap<>();

  private final boolean isEntity;

  /** Hibernate's test for an attribute, if it has rewritten the class to load them one by one. */
  private final @Nullable Method isInitialized;

  private LazyFields(Class<?> type) {
    isEntity =
        Reflection.hierarchyOf(type).stream()
            .anyMatch(owner -> Reflection.isAnnotated(owner, "jakarta.persistence."));
    isInitialized =
        Reflection.isAny(type, ENHANCED::equals)
            ? Reflection.method(
                type.getClassLoader(),
                HIBERNATE,
                "isPropertyInitialized",
                Object.class,
                String.class)
            : null;
    List<Field> fields = Reflection.fieldsOf(type);
    if (isEntity
        || fields.stream().anyMatch(field -> field.getType().getName().equals("kotlin.Lazy"))) {
      for (Field field : fields) {
        if (field.trySetAccessible()) {
          byProperty.putIfAbsent(
              GetterSurvey.propertyOf(field.getName().replace("$delegate", "")), field);
        }
      }
    }
  }

  /**
   * Whether reading this getter or field might load something. A getter without a field of its own
   * may use any of them.
   */
  public static boolean mayLoad(Object bean, Member member) throws ReflectiveOperationException {
    LazyFields known = KNOWN.get(bean.getClass());
    if (known.byProperty.isEmpty()) {
      return false;
    }
    Field own = known.byProperty.get(GetterSurvey.propertyOf(member.getName()));
    for (Field field : own == null ? known.byProperty.values() : List.of(own)) {
      if (ClassProfile.isUnloaded(field.get(bean))
          || (known.isInitialized != null
              && !(Boolean) known.isInitialized.invoke(null, bean, field.getName()))) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the text of a copy of an entity whose relations are empty, so that it has nothing to
   * load, or null if that fails.
   */
  static @Nullable String textWithoutRelations(Object entity) {
    try {
      Object copy = emptyOf(entity.getClass());
      for (Field field : KNOWN.get(entity.getClass()).byProperty.values()) {
        Object value = field.get(entity);
        if (value != null && !field.getName().startsWith("$$")) { // Those are Hibernate's own.
          field.set(copy, isRelation(value) ? emptyOf(field.getType()) : value);
        }
      }
      return copy == null ? null : copy.toString();
    } catch (ReflectiveOperationException | RuntimeException | LinkageError failed) {
      return null;
    }
  }

  static boolean isEntity(Object value) {
    return KNOWN.get(value.getClass()).isEntity;
  }

  private static boolean isRelation(Object value) {
    return value instanceof Collection
        || value instanceof Map
        || ClassProfile.of(value.getClass()).kind() == ClassProfile.Kind.LAZY
        || isEntity(value);
  }

  private static @Nullable Object emptyOf(Class<?> type) throws ReflectiveOperationException {
    if (Modifier.isAbstract(type.getModifiers()) || type.isRecord()) {
      return Stream.of(new ArrayList<>(), new TreeSet<>(), new TreeMap<>())
          .filter(type::isInstance)
          .findFirst()
          .orElse(null);
    }
    Constructor<?> empty = type.getDeclaredConstructor(); // JPA requires it.
    empty.setAccessible(true);
    return empty.newInstance();
  }
}
