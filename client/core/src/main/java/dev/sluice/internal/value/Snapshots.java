package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Signal;

/** Copies any object into one of the {@link Values} forms, keeping no reference to it. */
public final class Snapshots {
  private Snapshots() {}

  public static Object of(@Nullable Object value) {
    return of(value, ValueSettings.PLAIN);
  }

  /** Never throws: whatever cannot be read is replaced by a mark that says why. */
  public static Object of(@Nullable Object value, ValueSettings settings) {
    if (value == null) {
      return Values.Null.VALUE;
    }
    if (Values.isSnapshot(value)) {
      return value;
    }
    ValueWalker out = new ValueWalker(settings);
    return out.build(() -> out.value(value));
  }

  /**
   * Like {@link #of}, but runs the value itself if it is a supplier. One inside it is never run.
   */
  public static Object supplied(@Nullable Object value, ValueSettings settings) {
    if (!(value instanceof Supplier<?> supplier && isLazy(value) && mayRun(value))) {
      return of(value, settings);
    }
    ValueWalker out = new ValueWalker(settings);
    return out.build(() -> out.value(supplier.get()));
  }

  /** Returns the members that a method writes to a generator of Jackson's, or a mark. */
  public static Object ofMembers(Object owner, Method writer, ValueSettings settings) {
    ValueWalker out = new ValueWalker(settings);
    return out.build(
        () -> {
          out.startStruct(null);
          requireNonNull(settings.mapper()).writeMembers(owner, writer, out);
          out.end();
        });
  }

  /** Like {@link #of}, but leaves a supplier to be run for each entry. */
  public static Object unlessLazy(@Nullable Object value, ValueSettings settings) {
    return isLazy(value) ? requireNonNull(value) : of(value, settings);
  }

  /**
   * Whether it is a supplier and nothing more. A page of Spring Data and a signal of Reactor supply
   * only a part of themselves.
   */
  public static boolean isLazy(@Nullable Object value) {
    // Scalars first: a failing test against an interface is slow.
    return !Values.isSnapshot(value)
        && value instanceof Supplier<?>
        && !(value instanceof Iterable<?>
            || value instanceof Signal<?>
            || value instanceof Redactable);
  }

  /** A constant, a map or a future is a value first, even if it is a supplier too. */
  private static boolean mayRun(Object supplier) {
    ClassProfile.Kind kind = ClassProfile.of(supplier.getClass()).kind();
    return kind == ClassProfile.Kind.OTHER
        || kind == ClassProfile.Kind.BEAN
        || kind == ClassProfile.Kind.PROXY;
  }
}
