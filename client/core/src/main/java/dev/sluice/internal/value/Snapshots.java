package dev.sluice.internal.value;

import dev.sluice.redact.Redactable;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAmount;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.Supplier;
import java.util.stream.BaseStream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;

/** Copies any object into one of the {@link Values} forms, keeping no reference to it. */
public final class Snapshots {
  private Snapshots() {}

  public static Object of(@Nullable Object value) {
    return of(value, Set.of());
  }

  /**
   * Never throws: whatever cannot be read is replaced by a mark that says why.
   *
   * @param keysToHide what a {@link Redactable} is told
   */
  public static Object of(@Nullable Object value, Set<String> keysToHide) {
    if (value == null) {
      return Values.Null.VALUE;
    }
    if (Values.isSnapshot(value)) {
      return value;
    }
    SnapshotBuilder out = new SnapshotBuilder(keysToHide);
    return out.build(() -> walk(value, out));
  }

  /** Like {@link #of}, but leaves a supplier to be run for each entry. */
  public static Object unlessLazy(@Nullable Object value, Set<String> keysToHide) {
    // Scalars first: a failing test against an interface is slow.
    return !Values.isSnapshot(value) && value instanceof Supplier<?>
        ? value
        : of(value, keysToHide);
  }

  /** Starts Jackson, and lets a {@link LinkageError} through. */
  public static void tryJackson() {
    try {
      Beans.walk(Map.entry("key", Instant.EPOCH), new SnapshotBuilder(Set.of()));
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  static void walk(@Nullable Object value, SnapshotBuilder out) throws IOException {
    if (value == null) {
      out.scalar(Values.Null.VALUE);
    } else if (Values.isSnapshot(value)) {
      out.scalar(value);
    } else if (isPlainNumber(value)) {
      out.scalar(Values.number((Number) value));
    } else if (value instanceof Redactable secretive && !out.isStandIn(value)) {
      walk(out.standInFor(secretive), out);
    } else if (value instanceof CharSequence text) {
      out.scalar(text.subSequence(0, Math.min(text.length(), Limits.ENTRY_BYTES + 1)).toString());
    } else if (value instanceof Enum<?> constant) {
      out.scalar(constant.name());
    } else if (value instanceof Optional<?> optional) {
      walk(optional.orElse(null), out);
    } else if (value instanceof Map<?, ?> map) {
      walkMap(map, out);
    } else if (value instanceof Collection<?> collection) {
      walkCollection(collection, out);
    } else if (value instanceof byte[] bytes) {
      out.scalar(base64(bytes, 0, bytes.length));
    } else if (value.getClass().isArray()) {
      walkCollection(value, elementsOf(value), out);
    } else if (printsWell(value) || isOpaque(value.getClass())) {
      out.scalar(Text.of(value));
    } else if (value instanceof Supplier<?> supplier) {
      walk(supplier.get(), out);
    } else if (Protobufs.isMessage(value.getClass())) {
      Protobufs.Walker.walk(value, out);
    } else {
      Beans.walk(value, out);
    }
  }

  /** Whether reading such an object would consume it, wait for it or drag in its surroundings. */
  static boolean isOpaque(Class<?> type) {
    return Throwable.class.isAssignableFrom(type)
        || Publisher.class.isAssignableFrom(type)
        || Future.class.isAssignableFrom(type)
        || Iterator.class.isAssignableFrom(type)
        || BaseStream.class.isAssignableFrom(type)
        || InputStream.class.isAssignableFrom(type)
        || Thread.class.isAssignableFrom(type)
        || ClassLoader.class.isAssignableFrom(type);
  }

  static String base64(byte[] bytes, int offset, int length) {
    int end = offset + Math.min(length, Limits.ENTRY_BYTES);
    return Base64.getEncoder().encodeToString(Arrays.copyOfRange(bytes, offset, end));
  }

  /** Views any array, primitive or not, as a list. */
  static List<Object> elementsOf(Object array) {
    return new AbstractList<>() {
      @Override
      public Object get(int index) {
        return Array.get(array, index);
      }

      @Override
      public int size() {
        return Array.getLength(array);
      }
    };
  }

  private static void walkMap(Map<?, ?> map, SnapshotBuilder out) {
    out.startStruct(map);
    for (Map.Entry<?, ?> entry : map.entrySet()) {
      Object key = entry.getKey();
      out.name(Text.of(key instanceof Redactable secretive ? out.standInFor(secretive) : key));
      out.guard(null, () -> walk(entry.getValue(), out));
    }
    out.end();
  }

  private static void walkCollection(Collection<?> collection, SnapshotBuilder out) {
    walkCollection(collection, collection, out);
  }

  private static void walkCollection(Object source, Collection<?> elements, SnapshotBuilder out) {
    out.startItems(source);
    for (Object element : elements) {
      out.guard(null, () -> walk(element, out));
    }
    out.end();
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

  private static boolean printsWell(Object value) {
    return value instanceof Character
        || value instanceof UUID
        || value instanceof TemporalAccessor
        || value instanceof TemporalAmount
        || value instanceof Path;
  }
}
