package dev.sluice.internal.bridge;

import dev.sluice.context.LogContext;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * An error that has left a request. A servlet container logs it only after the filter has let go of
 * the thread, so that line finds its context here.
 */
public record EscapedError(Throwable error, LogContext context) {
  private static final int MOST_WRAPPERS = 8;

  /** Weak, since it stays on a pooled thread. */
  private static final ThreadLocal<@Nullable WeakReference<EscapedError>> LATEST =
      new ThreadLocal<>();

  /** It counts for as long as the caller keeps it alive, or until this thread notes another. */
  public static void note(@Nullable EscapedError escaped) {
    LATEST.set(escaped == null ? null : new WeakReference<>(escaped));
  }

  /** A container may log the error itself, a wrapper of it, or its cause. */
  static @Nullable LogContext contextOf(Throwable logged) {
    WeakReference<EscapedError> noted = LATEST.get();
    EscapedError latest = noted == null ? null : noted.get();
    return latest != null && (wraps(logged, latest.error) || wraps(latest.error, logged))
        ? latest.context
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
