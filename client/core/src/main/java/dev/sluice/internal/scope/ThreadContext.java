package dev.sluice.internal.scope;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.LogContext;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a thread's context is kept. One that was only passed along, as by Reactor or Vert.x, counts
 * until it is {@linkplain WorkScope#isStale stale}. One that was handed over always counts.
 */
public final class ThreadContext {
  // Whoever sets one restores it afterwards, so nothing stays on a pooled thread.
  private static final ThreadLocal<@Nullable LogContext> CURRENT = new ThreadLocal<>();
  private static final ThreadLocal<@Nullable LogContext> HANDED_OVER = new ThreadLocal<>();

  private static volatile List<Supplier<@Nullable LogContext>> ofFrameworks = List.of();

  private ThreadContext() {}

  /** Returns the empty context if there is none. */
  @SuppressWarnings("ReferenceEquality")
  public static LogContext get() {
    LogContext own = CURRENT.get();
    if (own != null
        && ((own != LogContext.empty() && !WorkScope.isStale(own)) || own == HANDED_OVER.get())) {
      return own;
    }
    List<Supplier<@Nullable LogContext>> others = ofFrameworks;
    for (int i = 0; i < others.size(); i++) {
      LogContext other = others.get(i).get();
      if (other != null && !WorkScope.isStale(other)) {
        return other;
      }
    }
    return LogContext.empty();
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

  /** For Vert.x and gRPC, which carry a context along by themselves. It must not block. */
  public static synchronized void fallBackOn(Supplier<@Nullable LogContext> source) {
    ofFrameworks = Stream.concat(ofFrameworks.stream(), Stream.of(source)).toList();
  }
}
