package dev.sluice.internal.mapper;

import dev.sluice.internal.value.ClassCache;
import dev.sluice.internal.value.ClassProfile;
import dev.sluice.internal.value.JacksonUse;
import dev.sluice.internal.value.Reflection;
import java.lang.ref.WeakReference;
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

  private final Slot version2 = new Slot(2);
  private final Slot version3 = new Slot(3);

  /** The application's mapper, as it was when it was handed over. */
  private final @Nullable Object custom;

  /** The version of the application's mapper, and else 2. */
  private final int primary;

  EnginePair(@Nullable Object custom, int primary) {
    this.custom = custom == null || primary == 3 ? custom : Jackson2Engine.copyOf(custom);
    this.primary = primary;
  }

  boolean isCustom() {
    return custom != null;
  }

  Engine forRoot(Class<?> type) {
    int owner = ownerOf(type);
    return of(owner == EITHER ? primary : owner);
  }

  Engine of(int version) {
    return (version == 3 ? version3 : version2).get();
  }

  private int ownerOf(Class<?> type) {
    ClassProfile profile = ClassProfile.of(type);
    JacksonUse use = profile.jackson();
    if (use.version2() == use.version3()) {
      return !isCustom()
              && !use.version2()
              && profile.kind() == ClassProfile.Kind.BEAN
              && HOLDS_VERSION_3.get(type)
          ? 3
          : EITHER;
    }
    int annotated = use.version3() ? 3 : 2;
    return annotated != primary
            && isCustom()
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

  /**
   * Keeps an engine. Once that has met a class which may be unloaded, it is only held weakly, and
   * is made anew after the collector has taken it. A race only makes one twice.
   */
  private final class Slot {
    private final int version;
    private volatile WeakReference<@Nullable Engine> current = new WeakReference<>(null);

    @SuppressWarnings("UnusedVariable") // It keeps the engine alive.
    private volatile @Nullable Engine kept;

    Slot(int version) {
      this.version = version;
    }

    Engine get() {
      Engine engine = current.get();
      if (engine == null) {
        Object own = version == primary ? custom : null;
        engine =
            version == 3
                ? new Jackson3Engine(own, this::isForeign)
                : new Jackson2Engine(own, this::isForeign);
        kept = engine;
        current = new WeakReference<>(engine);
      }
      return engine;
    }

    /** Whether the engine must leave the class to the other. It asks before it caches a class. */
    private boolean isForeign(Class<?> type) {
      if (Reflection.mayBeUnloaded(type)) {
        kept = null;
      }
      int owner = ownerOf(type);
      return owner == EITHER
          ? isCustom() && version != primary && !ClassProfile.of(type).isOfJdk()
          : owner != version;
    }
  }
}
