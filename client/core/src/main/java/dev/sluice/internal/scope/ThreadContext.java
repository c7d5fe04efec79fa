package dev.sluice.internal.scope;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.LogContext;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Where a thread's context is kept. One that was only passed along, as by Reactor or Vert.x, counts
 * until it is {@linkplain WorkScope#isStale stale}. One that was handed over always counts.
 */
public final class ThreadContext {
  // Whoever sets one restores it afterwards, so nothing stays on a pooled thread.
  private static final ThreadLocal<@Nullable LogContext> CURRENT = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable LogContext> HANDED_OVER = new ThreadLocal<>();

  private static volatile Supplier<@Nullable LogContext> ofFramework = () -> null;

  private ThreadContext() {}

  /** Returns the empty context if there is none. */
  @SuppressWarnings("ReferenceEquality")
  public static LogContext get() {
    LogContext own = CURRENT.get();
    if (own != null
        && ((own != LogContext.empty() && !WorkScope.isStale(own)) || own == HANDED_OVER.get())) {
      return own;
    }
    LogContext other = ofFramework.get();
    return other == null || WorkScope.isStale(other) ? LogContext.empty() : other;
  }

  /** Returns what was last set, stale or not. */
  public static @Nullable LogContext peek() {
    return CURRENT.get();
  }

  public static void set(@Nullable LogContext context) {
    CURRENT.set(context);
  }

  /** Names the context that was handed over, and returns the one before it. */
  @CanIgnoreReturnValue
  public static @Nullable LogContext markHandedOver(@Nullable LogContext context) {
    LogContext previous = HANDED_OVER.get();
    HANDED_OVER.set(context);
    return previous;
  }

  /** For Vert.x, which carries a context from callback to callback by itself. It must not block. */
  public static void fallBackOn(Supplier<@Nullable LogContext> source) {
    ofFramework = source;
  }
}
