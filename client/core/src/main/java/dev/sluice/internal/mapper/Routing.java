package dev.sluice.internal.mapper;

import dev.sluice.internal.value.ClassProfile;
import dev.sluice.internal.value.LazyFields;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.RedactableSearch;
import dev.sluice.internal.value.Reflection;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.redact.Redactable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What one version of Jackson is to do with each class. The two versions' hooks both ask here. */
final class Routing {
  /** The filter that each class gets unless it names one. */
  static final String GUARD = "dev.sluice.guard";

  /** Gets a value before Jackson does. Each engine has one serializer that runs any of these. */
  interface Interceptor {
    /** Returns what Jackson is still to write, or null if all is written. */
    @Nullable Object intercept(Object value, SnapshotBuilder out);
  }

  static final Interceptor NULL_KEY = instead(SnapshotBuilder::key);
  private static final Interceptor HAND_BACK = instead(SnapshotBuilder::value);
  private static final Interceptor CONTENTS = unlessStandIn(SnapshotBuilder::contents);

  private Routing() {}

  /**
   * Returns what writes a class: an interceptor, the serializer that the class names, or null.
   *
   * @param foreign whether the other version is to write it
   */
  static @Nullable Object forClass(@Nullable Object named, Class<?> type, boolean foreign) {
    ClassProfile profile = ClassProfile.of(type);
    boolean redactable = Redactable.class.isAssignableFrom(type);
    Object usual = redactable ? null : named; // That one would be used without a stand-in.
    return foreign
        ? HAND_BACK
        : switch (profile.kind()) {
          case OPAQUE, PROTOBUF, PROXY -> HAND_BACK;
          case LAZY -> (Interceptor) Routing::unwrap;
          // Jackson would write these without letting us put a stand-in first.
          case MAP, COLLECTION -> redactable ? CONTENTS : named;
          case JSON -> profile.jackson().any() ? usual : CONTENTS;
          default -> usual;
        };
  }

  /**
   * Returns what goes before the serializer that Jackson chose, or null. That one may show nothing,
   * or guess at the content, and it knows of no stand-in, which may be a bean of the same class.
   */
  static @Nullable Interceptor forSerializer(
      Object chosen, boolean hasProperties, Class<?> type, Engine engine) {
    String name = chosen.getClass().getSimpleName();
    boolean unknown = name.equals("UnknownSerializer");
    boolean showsNothing = unknown || (name.endsWith("BeanSerializer") && !hasProperties);
    if (name.equals("UnsupportedTypeSerializer")
        || name.equals("IterableSerializer")
        || (showsNothing && !isDescribed(type, engine) && !type.isRecord())) {
      return CONTENTS;
    } else if (unknown) {
      // Its owner has left all out, so its text is not for the log either.
      return unlessStandIn((out, value) -> out.value(Map.of()));
    }
    return Redactable.class.isAssignableFrom(type)
        ? (value, out) -> out.writeStandIn(value) ? null : value
        : null;
  }

  /**
   * Returns what writes a property: an interceptor, the serializer that it names, or null.
   *
   * @param foreign whether it has the other version's annotation, whose serializer this one cannot
   *     run
   */
  static @Nullable Object forProperty(
      @Nullable Object named, Class<?> type, boolean foreign, @Nullable Object member) {
    if (named == null) {
      if (foreign) {
        return instead(
            (out, value) -> out.scalar("[hidden: its serializer is for the other Jackson]"));
      }
      Method printer = member instanceof Method getter ? KotlinProperties.printerFor(getter) : null;
      return printer == null
          ? null
          : instead((out, stored) -> out.number((String) Reflection.call(printer, null, stored)));
    }
    boolean prints =
        named instanceof Class<?> serializer
            && serializer.getSimpleName().equals("ToStringSerializer");
    return prints && Redactable.class.isAssignableFrom(type) ? HAND_BACK : named;
  }

  /** Returns null unless such a key would be written by its {@code toString}, stand-in or not. */
  static @Nullable Interceptor forKey(Class<?> type, Object chosen) {
    return Redactable.class.isAssignableFrom(type)
            || chosen.getClass().getSimpleName().equals("Default")
        ? Routing::hideKey
        : null;
  }

  /**
   * Runs the step that writes a property. A fault costs only that property, and nothing is loaded.
   */
  static void writeProperty(
      Object bean,
      String name,
      @Nullable Member member,
      SnapshotBuilder out,
      SnapshotBuilder.Step step) {
    out.guard(
        name,
        () -> {
          if (member != null && LazyFields.mayLoad(bean, member)) {
            out.name(name);
            out.notLoaded();
          } else {
            step.run();
          }
        });
  }

  /** Whether Jackson may call its getters. A mix-in says that the application wants just that. */
  static boolean isBean(Class<?> type, Engine engine) {
    return ClassProfile.of(type).kind() == ClassProfile.Kind.BEAN || isDescribed(type, engine);
  }

  /** Whether it is a getter such as {@code getInputStream}, which nobody has asked for. */
  static boolean skips(@Nullable Object member) {
    return member instanceof Method getter
        && Reflection.doesIo(getter)
        && !ClassProfile.of(getter.getDeclaringClass()).jackson().any();
  }

  /** Leaves what a lazy value has loaded to Jackson, which knows the property's annotations. */
  private static @Nullable Object unwrap(Object lazy, SnapshotBuilder out) {
    Object content = ClassProfile.of(lazy.getClass()).access().contentOrNull(lazy);
    if (content == null) {
      out.value(lazy);
    }
    return content;
  }

  private static @Nullable Object hideKey(Object key, SnapshotBuilder out) {
    if (!RedactableSearch.areIn(key, Limits.KEY_BYTES)) {
      return key;
    }
    out.key(key);
    return null;
  }

  private static Interceptor instead(BiConsumer<SnapshotBuilder, Object> writer) {
    return (value, out) -> {
      writer.accept(out, value);
      return null;
    };
  }

  private static Interceptor unlessStandIn(BiConsumer<SnapshotBuilder, Object> writer) {
    Interceptor otherwise = instead(writer);
    return (value, out) -> out.writeStandIn(value) ? null : otherwise.intercept(value, out);
  }

  private static boolean isDescribed(Class<?> type, Engine engine) {
    return ClassProfile.of(type).jackson().any()
        || Reflection.hierarchyOf(type).stream().anyMatch(engine::hasMixIn);
  }
}
