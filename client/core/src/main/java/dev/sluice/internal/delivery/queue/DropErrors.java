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
  static final DeliveryException QUEUE_FULL =
      new DeliveryException(LossCause.QUEUE_FULL, "The queue was full", null);
  static final DeliveryException TIMED_OUT =
      new DeliveryException(
          LossCause.WAIT_TIMED_OUT, "The queue stayed full for as long as whenFull allows", null);
  static final DeliveryException CANCELLED =
      new DeliveryException(LossCause.CANCELLED, "The subscriber has cancelled", null);
  static final DeliveryException CLOSED =
      new DeliveryException(LossCause.CLOSED, "The client is shut down", null);
  static final DeliveryException UNCAPTURED =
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
}
