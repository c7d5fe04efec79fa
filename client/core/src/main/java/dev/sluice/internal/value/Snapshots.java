package dev.sluice.internal.value;

import static java.util.Objects.requireNonNull;

import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.math.BigInteger;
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
    SnapshotBuilder out = new SnapshotBuilder(settings);
    return out.build(() -> walk(value, out));
  }

  /**
   * Like {@link #of}, but runs the value itself if it is a supplier. One inside it is never run.
   */
  public static Object supplied(@Nullable Object value, ValueSettings settings) {
    if (!(value instanceof Supplier<?> supplier && isLazy(value) && mayRun(value))) {
      return of(value, settings);
    }
    SnapshotBuilder out = new SnapshotBuilder(settings);
    return out.build(() -> walk(supplier.get(), out));
  }

  /** Returns the members that a method writes to a generator of Jackson's, or a mark. */
  public static Object ofMembers(Object owner, Method writer, ValueSettings settings) {
    SnapshotBuilder out = new SnapshotBuilder(settings);
    return out.build(
        () -> {
          out.startStruct(null);
          settings.mapper().writeMembers(owner, writer, out);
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

  /** Writes one value, or what stands in for it. */
  public static void walk(@Nullable Object value, SnapshotBuilder out) throws IOException {
    if (value == null) {
      out.scalar(Values.Null.VALUE);
    } else if (Values.isSnapshot(value)) {
      out.scalar(value);
    } else if (isPlainNumber(value)) {
      out.number((Number) value);
    } else if (value instanceof Redactable secretive && !out.isStandIn(value)) {
      walk(out.standInFor(secretive), out);
    } else {
      walkObject(value, ClassProfile.of(value.getClass()), out);
    }
  }

  private static void walkObject(Object value, ClassProfile shape, SnapshotBuilder out)
      throws IOException {
    ValueMapper mapper = out.settings().mapper();
    if (!shape.goesTo(mapper)) {
      ValueWalker.walk(value, shape, out);
    } else if (!(value instanceof Record) || mapper.isCustom() || !PlainRecords.walk(value, out)) {
      mapper.write(value, out);
    }
  }

  /** A constant, a map or a future is a value first, even if it is a supplier too. */
  private static boolean mayRun(Object supplier) {
    ClassProfile.Kind kind = ClassProfile.of(supplier.getClass()).kind();
    return kind == ClassProfile.Kind.OTHER
        || kind == ClassProfile.Kind.BEAN
        || kind == ClassProfile.Kind.PROXY;
  }

  private static boolean isPlainNumber(Object value) {
    return value instanceof Long
        || value instanceof Double
        || value instanceof Float
        || value instanceof Short
        || value instanceof Byte
        || value instanceof BigInteger
        || value instanceof BigDecimal;
  }
}
