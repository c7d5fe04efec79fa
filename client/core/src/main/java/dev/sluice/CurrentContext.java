package dev.sluice;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CheckReturnValue;
import dev.sluice.context.LogContext;
import dev.sluice.internal.scope.ThreadContext;
import org.jspecify.annotations.Nullable;

/**
 * The context that a plain {@code log} call or a bridged line finds on this thread. A context that
 * is handed over here counts for as long as its scope is open, even if its request has long ended.
 */
public final class CurrentContext {
  private CurrentContext() {}

  /** Returns this thread's context, or the empty one. */
  public static LogContext get() {
    return ThreadContext.get();
  }

  /** Makes it this thread's context until the scope is closed. Scopes nest. */
  @CheckReturnValue
  public static Scope use(LogContext context) {
    return new Scope(requireNonNull(context, "context"));
  }

  /** Returns a task that runs, on whichever thread, in the context of this moment. */
  public static Runnable wrap(Runnable task) {
    requireNonNull(task, "task");
    LogContext context = get();
    return () -> {
      Scope scope = use(context);
      try (scope) {
        task.run();
      }
    };
  }

  /** The time for which a thread has a context. Close it on that thread, the innermost first. */
  public static final class Scope implements AutoCloseable {
    private final @Nullable LogContext outer = ThreadContext.peek();
    private final @Nullable LogContext outerHandedOver;

    /** Null once it is closed. */
    private @Nullable Thread thread = Thread.currentThread();

    private Scope(LogContext context) {
      outerHandedOver = ThreadContext.markHandedOver(context);
      ThreadContext.set(context);
    }

    /** Restores the context from before. A second time, or on another thread, it does nothing. */
    @Override
    public void close() {
      if (Thread.currentThread().equals(thread)) {
        thread = null;
        ThreadContext.set(outer);
        ThreadContext.markHandedOver(outerHandedOver);
      }
    }
  }
}
