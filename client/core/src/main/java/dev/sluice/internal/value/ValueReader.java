package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Signal;

/**
 * Copies any object into one of the {@link Values} forms, keeping no reference to it.
 *
 * @param mapper without one, a bean is only its text
 */
public record ValueReader(ValuePrinter printer, @Nullable ValueMapper mapper) {
  /** For Sluice's own values, which are maps, lists and scalars. */
  public static final ValueReader PLAIN = hiding(Set.of(), null);

  public static ValueReader hiding(Set<String> keysToHide, @Nullable ValueMapper mapper) {
    return new ValueReader(
        new ValuePrinter(keysToHide, (own, tree) -> new ValueReader(own, null).snapshotOf(tree)),
        mapper);
  }

  /** Never throws: whatever cannot be read is replaced by a mark that says why. */
  public Object snapshotOf(@Nullable Object value) {
    if (value == null) {
      return Values.Null.VALUE;
    }
    if (Values.isSnapshot(value)) {
      return value;
    }
    ValueWalker out = new ValueWalker(printer, mapper);
    return out.build(() -> out.value(value));
  }

  /** Runs the value first if it is a supplier. One inside it is never run. */
  public Object supplied(@Nullable Object value) {
    if (!(value instanceof Supplier<?> supplier && isLazy(value) && mayRun(value))) {
      return snapshotOf(value);
    }
    ValueWalker out = new ValueWalker(printer, mapper);
    return out.build(() -> out.value(supplier.get()));
  }

  /** Returns the members that a method writes to a generator of Jackson's, or a mark. */
  public Object membersOf(Object owner, Method writer) {
    ValueWalker out = new ValueWalker(printer, mapper);
    return out.build(
        () -> {
          out.startStruct(null);
          requireNonNull(mapper).writeMembers(owner, writer, out);
          out.end();
        });
  }

  /** Like {@link #snapshotOf}, but leaves a supplier to be run for each entry. */
  public Object unlessLazy(@Nullable Object value) {
    return isLazy(value) ? requireNonNull(value) : snapshotOf(value);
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
