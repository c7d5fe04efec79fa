package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.MonoSink;

/**
 * A subscriber that waits for the writer. Its caller makes it, so that answering needs no memory.
 */
class WaitingSubscriber extends HandOver.Node implements Runnable {
  /** Null once the subscriber has cancelled. */
  private volatile @Nullable MonoSink<Void> sink;

  // The rest is the writer's.
  /** For a {@code deliver}, that of its entry. For a flush, the one after its last entry. */
  long position = Long.MAX_VALUE;

  boolean answered;
  @Nullable DeliveryException failure;

  /** Links those whose answers are still to be sent. */
  @Nullable WaitingSubscriber next;

  WaitingSubscriber(MonoSink<Void> sink) {
    this.sink = sink;
  }

  void cancel() {
    sink = null;
  }

  boolean isCancelled() {
    return sink == null;
  }

  boolean isDone() {
    return answered || isCancelled();
  }

  /** Reactor adds suppressed exceptions to what it signals, so subscribers must not share one. */
  static DeliveryException copyOf(DeliveryException failure) {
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
