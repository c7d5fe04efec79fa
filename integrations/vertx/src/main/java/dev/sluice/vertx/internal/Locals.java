package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.AmbientContext;
import io.vertx.core.Context;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a log context in the duplicate of its Vert.x context that each request or message gets.
 * Vert.x 4 and 5 have the methods for that in different packages, hence the handles.
 */
public final class Locals {
  public static final AmbientContext SOURCE = new CurrentContext();

  private static final Class<?> INTERNAL = findInternal();
  private static final MethodHandle IS_DUPLICATE =
      find("isDuplicate", boolean.class, boolean.class);
  private static final MethodHandle DUPLICATE = find("duplicate", INTERNAL, Context.class);
  private static final MethodHandle GET =
      find("getLocal", Object.class, Object.class, Object.class);
  private static final MethodHandle PUT =
      find("putLocal", void.class, void.class, Object.class, Object.class);

  private Locals() {}

  /** Does nothing on a context that unrelated work shares. */
  public static void put(@Nullable Context context, LogContext value) {
    try {
      if (context != null && (boolean) IS_DUPLICATE.invokeExact(context)) {
        PUT.invokeExact(context, (Object) LogContext.class, (Object) value);
      }
    } catch (Throwable fault) {
      throw unsupported(fault);
    }
  }

  public static @Nullable LogContext get(@Nullable Context context) {
    try {
      return context != null && (boolean) IS_DUPLICATE.invokeExact(context)
          ? (LogContext) (Object) GET.invokeExact(context, (Object) LogContext.class)
          : null;
    } catch (Throwable fault) {
      throw unsupported(fault);
    }
  }

  /** Returns a new duplicate, on the same threads, that holds the value. */
  static Context holding(Context context, LogContext value) {
    try {
      Context duplicate = (Context) DUPLICATE.invokeExact(context);
      put(duplicate, value);
      return duplicate;
    } catch (Throwable fault) {
      throw unsupported(fault);
    }
  }

  private static Class<?> findInternal() {
    try {
      return Class.forName("io.vertx.core.internal.ContextInternal");
    } catch (ClassNotFoundException vertx4) {
      try {
        return Class.forName("io.vertx.core.impl.ContextInternal");
      } catch (ClassNotFoundException fault) {
        throw unsupported(fault);
      }
    }
  }

  private static MethodHandle find(
      String name, Class<?> returns, Class<?> seenAs, Class<?>... parameters) {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(INTERNAL, name, MethodType.methodType(returns, parameters))
          .asType(MethodType.methodType(seenAs, Context.class, parameters));
    } catch (ReflectiveOperationException fault) {
      throw unsupported(fault);
    }
  }

  private static IllegalStateException unsupported(Throwable fault) {
    return new IllegalStateException("sluice-vertx needs Vert.x 4.5 or 5", fault);
  }
}
