package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/**
 * A subscriber that waits for the writer. Its caller makes it, so that answering needs no memory.
 */
public final class Signal implements Runnable {
  /** Null once the subscriber has cancelled. */
  private volatile @Nullable MonoSink<Void> sink;

  // The writer sets these when it has the answer.
  @Nullable DeliveryException failure;
  @Nullable Signal next;

  public Signal(MonoSink<Void> sink) {
    this.sink = sink;
  }

  public void cancel() {
    sink = null;
  }

  public boolean isCancelled() {
    return sink == null;
  }

  /** Reactor adds suppressed exceptions to what it signals, so subscribers must not share one. */
  public static DeliveryException copyOf(DeliveryException failure) {
    try {
      return new DeliveryException(
          failure.lossCause(), String.valueOf(failure.getMessage()), failure.getCause());
    } catch (OutOfMemoryError shortage) {
      return failure;
    }
  }

  @Override
  public void run() {
    MonoSink<Void> waiting = sink;
    sink = null;
    if (waiting != null && failure == null) {
      waiting.success();
    } else if (waiting != null && failure != null) {
      waiting.error(copyOf(failure));
    }
  }
}
