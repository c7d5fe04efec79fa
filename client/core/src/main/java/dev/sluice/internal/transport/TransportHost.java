package dev.sluice.internal.transport;

import reactor.core.publisher.Mono;

/** What a delivery lends to its transport. Any thread may call it, and it never blocks. */
public interface TransportHost extends LineFormat.Host {
  /** Returns the format of the destinations that have none. */
  LineFormat.Factory format();

  /** Makes the writer look at its attempts. It needs no memory. */
  void wakeWriter();

  /** Sends what was offered so far, and completes when that is settled. */
  Mono<Void> settle();

  /** Tells the operator something, on standard error. */
  void report(String message);
}
