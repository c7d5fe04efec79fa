package dev.sluice.micrometer.internal;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.sluice.context.LogContext;
import dev.sluice.internal.adapter.AmbientContext;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * The one thread-local for context, which Reactor, the servlet filter and coroutines share. The
 * core finds this class by its name.
 */
public record CurrentContext() implements AmbientContext {
  private static final int MOST_WRAPPERS = 8;

  /** Whoever sets it restores it afterwards. */
  private static final ThreadLocal<@Nullable LogContext> LOCAL = new ThreadLocal<>();

  /** Weak, since it stays on a pooled thread. */
  private static final ThreadLocal<@Nullable WeakReference<Failure>> FAILURE = new ThreadLocal<>();

  /** An error that has left a request, and which its container is about to log. */
  public record Failure(Throwable error, LogContext context) {}

  public static @Nullable LogContext current() {
    return LOCAL.get();
  }

  /** Returns what it has replaced. */
  @CanIgnoreReturnValue
  public static @Nullable LogContext set(@Nullable LogContext context) {
    LogContext previous = LOCAL.get();
    LOCAL.set(context);
    return previous;
  }

  /** It counts for as long as the caller keeps it alive, or until this thread notes another. */
  public static void noteFailure(@Nullable Failure failure) {
    FAILURE.set(failure == null ? null : new WeakReference<>(failure));
  }

  @Override
  public @Nullable LogContext get() {
    return current();
  }

  /** A container may log the error itself, a wrapper of it, or its cause. */
  @Override
  public @Nullable LogContext ofFailure(Throwable error) {
    WeakReference<Failure> noted = FAILURE.get();
    Failure failure = noted == null ? null : noted.get();
    return failure != null && (wraps(error, failure.error()) || wraps(failure.error(), error))
        ? failure.context()
        : null;
  }

  @SuppressWarnings("ReferenceEquality")
  private static boolean wraps(Throwable outer, Throwable inner) {
    Throwable each = outer;
    for (int i = 0; i < MOST_WRAPPERS && each != null && each != inner; i++) {
      each = each.getCause();
    }
    return each == inner;
  }
}
