package dev.sluice.internal.mapper;

import dev.sluice.internal.value.ClassCache;
import dev.sluice.internal.value.ClassProfile;
import dev.sluice.internal.value.JacksonUse;
import dev.sluice.internal.value.Reflection;
import java.lang.reflect.Field;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An engine of each version, and which of them writes a class. That is the version whose
 * annotations the class has, unless the application's mapper has a mix-in for it.
 */
final class EnginePair {
  private static final int EITHER = 0;

  /** A property's own annotations reach its value only if one engine writes both classes. */
  private static final ClassCache<Boolean> HOLDS_VERSION_3 =
      new ClassCache<>(
          type ->
              Reflection.fieldsOf(type).stream()
                  .map(Field::getGenericType)
                  .anyMatch(EnginePair::namesVersion3));

  private final EngineCache version2;
  private final EngineCache version3;

  /** The version of the application's mapper, and else 2. */
  private final int primary;

  /** Whether the primary one is the application's. */
  final boolean isCustom;

  EnginePair(@Nullable Object mapper, int primary) {
    Object own2 = mapper == null || primary == 3 ? null : Jackson2Engine.copyOf(mapper);
    Object own3 = primary == 3 ? mapper : null;
    this.primary = primary;
    this.isCustom = mapper != null;
    this.version2 =
        new EngineCache(
            release -> new Jackson2Engine(own2, new Routing(type -> leaves(2, type), release)));
    this.version3 =
        new EngineCache(
            release -> Jackson3Engine.create(own3, new Routing(type -> leaves(3, type), release)));
  }

  Engine forRoot(Class<?> type) {
    int owner = ownerOf(type);
    return of(owner == EITHER ? primary : owner);
  }

  Engine of(int version) {
    return (version == 3 ? version3 : version2).get();
  }

  /** Whether an engine that meets the class inside a bean must leave it to the other. */
  private boolean leaves(int version, Class<?> type) {
    int owner = ownerOf(type);
    return owner == EITHER
        ? isCustom && version != primary && !ClassProfile.of(type).isOfJdk()
        : owner != version;
  }

  private int ownerOf(Class<?> type) {
    ClassProfile profile = ClassProfile.of(type);
    JacksonUse use = profile.jackson();
    if (use.version2() == use.version3()) {
      return !isCustom
              && !use.version2()
              && profile.kind() == ClassProfile.Kind.BEAN
              && HOLDS_VERSION_3.get(type)
          ? 3
          : EITHER;
    }
    int annotated = use.version3() ? 3 : 2;
    return annotated != primary
            && isCustom
            && Reflection.hierarchyOf(type).stream().anyMatch(of(primary)::hasMixIn)
        ? primary
        : annotated;
  }

  private static boolean namesVersion3(Type type) {
    return type instanceof ParameterizedType generic
        ? Stream.of(generic.getActualTypeArguments()).anyMatch(EnginePair::namesVersion3)
        : type instanceof Class<?> plain
            && !Reflection.isOfJdk(plain)
            && ClassProfile.of(plain).jackson().version3();
  }
}
