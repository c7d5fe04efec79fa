package dev.sluice.internal.delivery.queue;

import dev.sluice.DeliveryException;
import dev.sluice.LossCause;
import reactor.core.publisher.Mono;

/**
 * The errors for an entry that never got into the queue. They are made in advance, as memory may be
 * short.
 */
@SuppressWarnings(
    "StaticAssignmentOfThrowable") // They have no stack trace, and subscribers get copies.
public final class DropErrors {
  private static final DeliveryException QUEUE_FULL =
      new DeliveryException(LossCause.QUEUE_FULL, "The queue was full", null);
  private static final DeliveryException TIMED_OUT =
      new DeliveryException(
          LossCause.WAIT_TIMED_OUT, "The queue stayed full for as long as whenFull allows", null);
  private static final DeliveryException CLOSED =
      new DeliveryException(LossCause.CLOSED, "The client is shut down", null);
  private static final DeliveryException UNCAPTURED =
      new DeliveryException(LossCause.INTERNAL_ERROR, "The entry could not be captured", null);

  /** Apart, so that a client which never uses Reactor does not start it. */
  private static final class Fault {
    static final Mono<Void> RESULT = Mono.error(() -> WaitingSubscriber.copyOf(UNCAPTURED));
  }

  private DropErrors() {}

  /** Returns the result of a {@code deliver} whose entry was lost to an {@code Error}. */
  public static Mono<Void> fault() {
    return Fault.RESULT;
  }

  /** Nobody hears of a cancellation, so that has no error of its own. */
  static DeliveryException errorFor(LossCause cause) {
    if (cause == LossCause.QUEUE_FULL || cause == LossCause.WAIT_TIMED_OUT) {
      return cause == LossCause.QUEUE_FULL ? QUEUE_FULL : TIMED_OUT;
    }
    return cause == LossCause.INTERNAL_ERROR ? UNCAPTURED : CLOSED;
  }
}
