package dev.sluice.grpc.internal.read;

import reactor.core.publisher.Flux;

/**
 * Reactor's flattening operators ask their source ahead of demand, which here would spend quota.
 */
final class Demand {
  private Demand() {}

  /** Subscribes to the source only once the subscriber wants an element. */
  static <T> Flux<T> before(Flux<T> source) {
    return Flux.<T>create(gate -> gate.onRequest(amount -> gate.complete())).concatWith(source);
  }
}
