package dev.sluice.micrometer.internal;

import java.util.function.UnaryOperator;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

/**
 * Reactor's {@code cache} and {@code share} signal all their subscribers with the thread-locals of
 * the first. A {@code contextWrite} behind them makes Reactor restore each subscriber's own.
 */
public final class SharedSources {
  private SharedSources() {}

  public static void install() {
    Hooks.onEachOperator("dev.sluice.sharedSources", SharedSources::guard);
  }

  /** By name, since the classes are not public. */
  private static Publisher<Object> guard(Publisher<Object> operator) {
    String name = operator.getClass().getName();
    if (name.startsWith("reactor.core.publisher.MonoCache")) {
      return ((Mono<Object>) operator).contextWrite(UnaryOperator.identity());
    }
    return name.startsWith("reactor.core.publisher.FluxRefCount")
            || name.startsWith("reactor.core.publisher.FluxAutoConnect")
        ? ((Flux<Object>) operator).contextWrite(UnaryOperator.identity())
        : operator;
  }
}
