package dev.sluice.internal.value;

import static dev.sluice.internal.value.HeapSizes.object;

import dev.sluice.context.internal.Pairs;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The forms that a snapshot takes: {@code String}, {@code Boolean}, {@code Integer}, {@code Long}
 * within ±2^53, finite {@code Double}, {@link Null}, {@link Struct} and {@link Items}.
 */
public final class Values {
  /** More than the tags, lengths and number bytes that protobuf spends on one value. */
  public static final int OVERHEAD = 20;

  /** One more member than fills an entry. */
  static final int MOST_MEMBERS = Limits.ENTRY_BYTES / OVERHEAD + 1;

  /** Stands for null, so that no snapshot is. */
  public enum Null {
    VALUE
  }

  /** An object. Nothing changes the map once it is in here. */
  public record Struct(Pairs<Object> fields, int heapBytes, boolean isCut) {
    public static Struct of(Map<String, Object> members) {
      Pairs<Object> fields = Pairs.of(members).freeze();
      // With the map's views, and this record.
      long bytes = HeapSizes.ofEmpty(fields) + 2 * object(1, 1) + object(1, 8);
      boolean cut = false;
      for (int i = 0; i < fields.size(); i++) {
        bytes += HeapSizes.text(fields.key(i)) + heapBytesOf(fields.value(i));
        cut |= Values.isCut(fields.value(i));
      }
      return new Struct(fields, (int) Math.min(bytes, Integer.MAX_VALUE), cut);
    }
  }

  /** An array. Nothing changes the list once it is in here. */
  public record Items(List<Object> values, int heapBytes, boolean isCut) {
    public static Items of(List<Object> values) {
      // An ArrayList with room to grow, and this record.
      long bytes = 2 * object(1, 8) + HeapSizes.references(Math.max(10, values.size() * 3L / 2));
      boolean cut = false;
      for (int i = 0; i < values.size(); i++) {
        bytes += heapBytesOf(values.get(i));
        cut |= Values.isCut(values.get(i));
      }
      return new Items(values, (int) Math.min(bytes, Integer.MAX_VALUE), cut);
    }
  }

  private static final long LARGEST_EXACT_INTEGER = 1L << 53;

  private Values() {}

  public static boolean isSnapshot(@Nullable Object value) {
    return value instanceof String
        || value instanceof Integer
        || value instanceof Boolean
        || (value instanceof Long integer && isExact(integer))
        || (value instanceof Double real && Double.isFinite(real))
        || value instanceof Null
        || value instanceof Struct
        || value instanceof Items;
  }

  /** Returns an upper bound. */
  public static long heapBytesOf(Object snapshot) {
    if (snapshot instanceof String text) {
      return HeapSizes.text(text);
    } else if (snapshot instanceof Struct struct) {
      return struct.heapBytes;
    } else if (snapshot instanceof Items items) {
      return items.heapBytes;
    }
    boolean constant = snapshot instanceof Boolean || snapshot instanceof Enum;
    return constant ? 0 : snapshot instanceof Integer ? 16 : 24;
  }

  /** Whether members were left out of it for their size, at any depth. */
  @SuppressWarnings("ReferenceEquality") // A user's equal text is no cut.
  public static boolean isCut(Object snapshot) {
    return snapshot == Text.CUT
        || (snapshot instanceof Struct struct && struct.isCut)
        || (snapshot instanceof Items items && items.isCut);
  }

  /** The service keeps numbers as doubles, so one that a double would change goes as text. */
  static Object number(Number number) {
    if (isSnapshot(number)) {
      return number;
    }
    if (number instanceof Double || number instanceof Float) {
      // Through text, so that 0.1f stays 0.1.
      double real = Double.parseDouble(number.toString());
      return Double.isFinite(real) ? (Object) real : number.toString();
    }
    if (number instanceof BigInteger integer) {
      return integer.bitLength() < Long.SIZE
          ? number(integer.longValue())
          : digits(integer, integer);
    }
    if (number instanceof BigDecimal decimal) {
      boolean exact = decimal.precision() <= 15 && Math.abs((long) decimal.scale()) < 290;
      return exact ? (Object) decimal.doubleValue() : digits(decimal, decimal.unscaledValue());
    }
    long integer = number.longValue();
    return isExact(integer) ? (Object) integer : Long.toString(integer);
  }

  private static boolean isExact(long integer) {
    return integer >= -LARGEST_EXACT_INTEGER && integer <= LARGEST_EXACT_INTEGER;
  }

  /** Printing a number takes more than linear time, so a vast one is only described. */
  private static String digits(Number number, BigInteger magnitude) {
    int bits = magnitude.bitLength();
    return bits > 16_384 ? "[number of " + bits + " bits]" : number.toString();
  }
}
