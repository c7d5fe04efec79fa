package dev.sluice.vertx.internal;

import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import io.vertx.core.Context;
import io.vertx.core.Vertx;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Field;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a log context in the duplicate of its Vert.x context that each request or message gets.
 * Vert.x 4 and 5 have the methods for that in different packages, hence the handles.
 */
public final class Locals {

  private static final Class<?> INTERNAL = findInternal();
  private static final MethodHandle IS_DUPLICATE =
      find("isDuplicate", boolean.class, boolean.class);
  private static final MethodHandle DUPLICATE = find("duplicate", INTERNAL, Context.class);

  /** From a context to its map of locals. */
  private static final MethodHandle LOCALS = findLocals();

  static {
    // No context is kept here before this has run.
    ThreadContext.fallBackOn(() -> get(Vertx.currentContext()));
  }

  private Locals() {}

  /** Returns the context that a plain log call would find, if any. */
  @SuppressWarnings("ReferenceEquality")
  public static @Nullable LogContext current() {
    LogContext context = ThreadContext.get();
    return context == LogContext.empty() ? null : context;
  }

  /** Does nothing on a context that unrelated work shares. */
  public static void put(@Nullable Context context, LogContext value) {
    try {
      if (context != null && (boolean) IS_DUPLICATE.invokeExact(context)) {
        localsOf(context).put(LogContext.class, value);
      }
    } catch (Throwable fault) {
      throw unsupported(fault);
    }
  }

  public static @Nullable LogContext get(@Nullable Context context) {
    try {
      return context != null && (boolean) IS_DUPLICATE.invokeExact(context)
          ? (LogContext) localsOf(context).get(LogContext.class)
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

  @SuppressWarnings("unchecked")
  private static Map<Object, Object> localsOf(Context context) throws Throwable {
    return (Map<Object, Object>) LOCALS.invokeExact(context);
  }

  /**
   * Vert.x 5 keeps the map in a {@code ContextLocal}, and is about to remove the older methods. One
   * of our own would have to be registered before the application creates its Vert.x.
   */
  private static MethodHandle findLocals() {
    try {
      Field local = INTERNAL.getField("LOCAL_MAP");
      MethodHandle get =
          MethodHandles.publicLookup()
              .findVirtual(
                  local.getType(),
                  "get",
                  MethodType.methodType(Object.class, Context.class, Supplier.class))
              .bindTo(local.get(null));
      Supplier<Object> empty = ConcurrentHashMap::new;
      return MethodHandles.insertArguments(get, 1, empty)
          .asType(MethodType.methodType(Map.class, Context.class));
    } catch (ReflectiveOperationException vertx4) {
      return find("localContextData", ConcurrentMap.class, Map.class);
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

  private static MethodHandle find(String name, Class<?> returns, Class<?> seenAs) {
    try {
      return MethodHandles.publicLookup()
          .findVirtual(INTERNAL, name, MethodType.methodType(returns))
          .asType(MethodType.methodType(seenAs, Context.class));
    } catch (ReflectiveOperationException fault) {
      throw unsupported(fault);
    }
  }

  private static IllegalStateException unsupported(Throwable fault) {
    return new IllegalStateException("sluice-vertx needs Vert.x 4.5 or 5", fault);
  }
}
