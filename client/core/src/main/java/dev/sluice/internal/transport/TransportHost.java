package dev.sluice.internal.transport;

import reactor.core.publisher.Mono;

/** What a delivery lends to its transport. Any thread may call it, and it never blocks. */
public interface TransportHost {
  ClientIdentity client();

  /** Makes the writer look at its attempts. It needs no memory. */
  void wakeWriter();

  /**
   * Whether putting off a batch would soon cost entries: the queue is half full, or half of a
   * shutdown's time has gone.
   */
  boolean isInHurry();

  /** Sends what was offered so far, and completes when that is settled. */
  Mono<Void> settle();

  /** Tells the operator something, on standard error. */
  void report(String message);
}
