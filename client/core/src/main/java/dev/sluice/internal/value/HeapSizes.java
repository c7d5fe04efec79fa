package dev.sluice.internal.value;

import dev.sluice.context.internal.Pairs;
import java.util.List;

/** Upper bounds of what objects take on a 64-bit HotSpot's heap, in bytes. */
public final class HeapSizes {
  /**
   * HotSpot sets this property when it compresses references, which is below 32 GiB and without
   * ZGC.
   */
  public static final int REFERENCE =
      System.getProperty("java.vm.compressedOopsMode") == null ? 8 : 4;

  private static final int HEADER = 12;
  private static final int ARRAY_HEADER = 16;
  private static final long STRING = object(1, 6);

  private static final long PAIRS = object(3, 7);

  /** An {@code ArrayList}, and the record around it. */
  private static final long ITEMS = 2 * object(1, 8);

  /** A snapshot that has worked out its own size. */
  public interface Measured {
    int heapBytes();
  }

  private HeapSizes() {}

  public static long object(int references, int otherBytes) {
    return align(HEADER + (long) references * REFERENCE + otherBytes);
  }

  public static long references(long length) {
    return bytes(length * REFERENCE);
  }

  public static long bytes(long length) {
    return align(ARRAY_HEADER + length);
  }

  /** Text of this length in which each character takes one byte. */
  public static long ascii(int length) {
    return STRING + bytes(length);
  }

  /** A string does not tell whether it takes one byte for a character or two. */
  public static long text(String text) {
    return STRING + bytes(2L * text.length());
  }

  public static long of(Object snapshot) {
    if (snapshot instanceof String text) {
      return text(text);
    }
    if (snapshot instanceof Number) {
      return snapshot instanceof Integer ? 16 : 24;
    }
    // Constants first: a failing test against an interface is slow.
    if (snapshot instanceof Boolean || snapshot instanceof Enum) {
      return 0;
    }
    return snapshot instanceof Measured measured ? measured.heapBytes() : 24;
  }

  /** The map without its keys and values. */
  public static long ofEmpty(Pairs<?> members) {
    return members.capacity() == 0 ? 0 : PAIRS + references(2L * members.capacity());
  }

  static int ofStruct(Pairs<Object> pairs) {
    long bytes = ofEmpty(pairs) + 2 * object(1, 1) + object(1, 8); // With its views and its record.
    for (int i = 0; i < pairs.size(); i++) {
      bytes += text(pairs.key(i)) + of(pairs.value(i));
    }
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }

  static int ofItems(List<Object> items) {
    long bytes = ITEMS + references(Math.max(10, items.size() * 3L / 2));
    for (int i = 0; i < items.size(); i++) {
      bytes += of(items.get(i));
    }
    return (int) Math.min(bytes, Integer.MAX_VALUE);
  }

  private static long align(long bytes) {
    return (bytes + 7) & ~7L;
  }
}
