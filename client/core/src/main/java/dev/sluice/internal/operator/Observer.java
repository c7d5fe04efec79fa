package dev.sluice.internal.operator;

import dev.sluice.context.LogContext;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.SignalType;
import reactor.util.context.Context;

/** Watches one subscription. Whatever it throws is swallowed. */
interface Observer<T> {
  /** Called before anything else. Returns the context that the source is to see. */
  default Context start(Context downstream, LogContext context) {
    return downstream;
  }

  default void onItem(T item, LogContext context) {}

  /** Called at most once, and for a cancellation possibly while {@link #onItem} runs. */
  default void onEnd(SignalType ending, @Nullable Throwable error, LogContext context) {}
}
