package dev.sluice.internal.destination;

import java.io.PrintStream;
import java.lang.reflect.Field;

/**
 * Clears the flag that is a {@link PrintStream}'s only sign of a failed write. The method for that
 * is protected, so this takes {@code sun.misc.Unsafe}, and only after a write has failed.
 */
final class ErrorFlag {
  private ErrorFlag() {}

  /** Returns false if the JVM forbids it, or if the stream wraps another and shows its flag. */
  static boolean clear(PrintStream stream) {
    try {
      Class<?> type = Class.forName("sun.misc.Unsafe");
      Field instance = type.getDeclaredField("theUnsafe");
      instance.setAccessible(true);
      Object unsafe = instance.get(null);
      Object offset =
          type.getMethod("objectFieldOffset", Field.class)
              .invoke(unsafe, PrintStream.class.getDeclaredField("trouble"));
      type.getMethod("putBooleanVolatile", Object.class, long.class, boolean.class)
          .invoke(unsafe, stream, offset, false);
    } catch (ReflectiveOperationException | RuntimeException forbidden) {
      return false;
    }
    return !stream.checkError();
  }
}
