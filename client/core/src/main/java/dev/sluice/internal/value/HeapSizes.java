package dev.sluice.internal.value;

import dev.sluice.context.internal.Pairs;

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

  /** The map without its keys and values. */
  public static long ofEmpty(Pairs<?> members) {
    return members.capacity() == 0 ? 0 : PAIRS + references(2L * members.capacity());
  }

  private static long align(long bytes) {
    return (bytes + 7) & ~7L;
  }
}
