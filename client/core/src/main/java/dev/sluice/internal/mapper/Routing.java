package dev.sluice.internal.mapper;

import dev.sluice.internal.value.ClassProfile;
import dev.sluice.internal.value.LazyFields;
import dev.sluice.internal.value.LazyValues;
import dev.sluice.internal.value.Limits;
import dev.sluice.internal.value.RedactableSearch;
import dev.sluice.internal.value.Reflection;
import dev.sluice.internal.value.SnapshotBuilder;
import dev.sluice.internal.value.Snapshots;
import dev.sluice.internal.value.ValueWalker;
import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What one version of Jackson is to do with each class. The two versions' hooks both ask here. */
final class Routing {
  /** The filter that each class gets unless it names one. */
  static final String GUARD = "dev.sluice.guard";

  private final Predicate<Class<?>> isOfOtherVersion;
  private final Runnable onUnloadable;

  /**
   * Makes one for a new mapper.
   *
   * @param onUnloadable runs when the mapper is about to cache a class that it must not pin
   */
  Routing(Predicate<Class<?>> isOfOtherVersion, Runnable onUnloadable) {
    this.isOfOtherVersion = isOfOtherVersion;
    this.onUnloadable = onUnloadable;
  }

  /** Whether its objects go back to {@link Snapshots}, whatever this version knows of them. */
  boolean handsBack(Class<?> type) {
    if (Reflection.mayBeUnloaded(type)) {
      onUnloadable.run();
    }
    return switch (ClassProfile.of(type).kind()) {
      case OPAQUE, PROTOBUF, PROXY -> true;
      default -> isOfOtherVersion.test(type);
    };
  }

  static boolean isLazy(Class<?> type) {
    return ClassProfile.of(type).kind() == ClassProfile.Kind.LAZY;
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

  /**
   * Returns a lazy value's content for Jackson to write, or else writes the mark or the null
   * itself.
   */
  static @Nullable Object unwrap(Object lazy, SnapshotBuilder out) {
    try {
      Object content = LazyValues.isUnloaded(lazy) ? null : LazyValues.contentOf(lazy);
      if (content == null) {
        Snapshots.walk(lazy, out);
      }
      return content;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** Whether it is a container that Jackson would write without letting us put a stand-in first. */
  static boolean needsOurWalk(Class<?> type) {
    return switch (ClassProfile.of(type).kind()) {
      case MAP, COLLECTION -> Redactable.class.isAssignableFrom(type);
      case JSON -> !ClassProfile.of(type).jackson().any();
      default -> false;
    };
  }

  /** Whether Jackson may call its getters. A mix-in says that the application wants just that. */
  static boolean isBean(Class<?> type, UnaryOperator<Class<?>> mixInFor) {
    return ClassProfile.of(type).kind() == ClassProfile.Kind.BEAN || isDescribed(type, mixInFor);
  }

  /**
   * Returns what writes the type if the serializer that Jackson chose would show nothing, or guess
   * at the content. Else returns null.
   */
  static @Nullable Engine replacementFor(
      Object chosen, boolean hasProperties, Class<?> type, UnaryOperator<Class<?>> mixInFor) {
    String name = chosen.getClass().getSimpleName();
    if (name.equals("UnknownSerializer") || (name.endsWith("BeanSerializer") && !hasProperties)) {
      if (!isDescribed(type, mixInFor) && !type.isRecord()) {
        return Routing::writeContents;
      }
      // Its owner has left all out, so its text is not for the log either.
      return name.equals("UnknownSerializer") ? Routing::writeNothing : null;
    }
    return name.equals("UnsupportedTypeSerializer") || name.equals("IterableSerializer")
        ? Routing::writeContents
        : null;
  }

  /**
   * Returns what writes a property in place of the serializer that its annotation names, or null.
   *
   * @param foreign whether it has the other version's annotation, whose serializer this one cannot
   *     run
   */
  static @Nullable Engine forProperty(
      @Nullable Object named, Class<?> type, boolean foreign, @Nullable Object member) {
    if (named == null) {
      if (foreign) {
        return (value, out) -> out.scalar("[hidden: its serializer is for the other Jackson]");
      }
      Method box = member instanceof Method getter ? KotlinProperties.boxFor(getter) : null;
      return box == null ? null : (stored, out) -> KotlinProperties.writeBoxed(box, stored, out);
    }
    boolean prints =
        named instanceof Class<?> serializer
            && serializer.getSimpleName().equals("ToStringSerializer");
    return prints && Redactable.class.isAssignableFrom(type) ? Snapshots::walk : null;
  }

  /** Whether it is a getter such as {@code getInputStream}, which nobody has asked for. */
  static boolean skips(@Nullable Object member) {
    return member instanceof Method getter
        && Reflection.doesIo(getter)
        && !ClassProfile.of(getter.getDeclaringClass()).jackson().any();
  }

  /** Whether a key of this type would be written by its {@code toString}, stand-in or not. */
  static boolean mayPrintSecret(Class<?> keyType, Object serializer) {
    return Redactable.class.isAssignableFrom(keyType)
        || serializer.getClass().getSimpleName().equals("Default");
  }

  /** Writes a key that is or holds a {@link Redactable}, and returns false for any other. */
  static boolean writeSecretKey(Object key, SnapshotBuilder out) {
    boolean secret = RedactableSearch.areIn(key, Limits.KEY_BYTES);
    if (secret) {
      out.name(ValueWalker.nameOf(key, out));
    }
    return secret;
  }

  /** Writes a value that Jackson has no good way to write. */
  static void writeContents(Object value, SnapshotBuilder out) throws IOException {
    if (value instanceof Redactable && !out.isStandIn(value)) {
      Snapshots.walk(value, out);
    } else {
      ValueWalker.walk(value, out);
    }
  }

  private static void writeNothing(Object value, SnapshotBuilder out) throws IOException {
    if (value instanceof Redactable && !out.isStandIn(value)) {
      Snapshots.walk(value, out);
    } else {
      out.startStruct(null);
      out.end();
    }
  }

  private static boolean isDescribed(Class<?> type, UnaryOperator<Class<?>> mixInFor) {
    return ClassProfile.of(type).jackson().any()
        || Reflection.hierarchyOf(type).stream().anyMatch(owner -> mixInFor.apply(owner) != null);
  }
}
