package dev.sluice.internal.operator;

import org.jspecify.annotations.Nullable;
import reactor.util.context.Context;
import reactor.util.context.ContextView;

/** Watches one subscription. Whatever it throws is swallowed. */
interface Observer<T> {
  /** Called before anything else. Returns the context that the source is to see. */
  default Context start(Context downstream) {
    return downstream;
  }

  default void onItem(T item, ContextView context) {}

  /** Called at most once, and for a cancellation possibly while {@link #onItem} runs. */
  default void onEnd(Ending ending, @Nullable Throwable error, ContextView context) {}
}
