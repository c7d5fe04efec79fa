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
  /** By name, since the classes are not public. Every operator in the JVM asks, so it is cached. */
  private static final ClassValue<Boolean> IS_SHARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = type.getName();
          return name.startsWith("reactor.core.publisher.MonoCache")
              || name.startsWith("reactor.core.publisher.FluxRefCount")
              || name.startsWith("reactor.core.publisher.FluxAutoConnect");
        }
      };

  private SharedSources() {}

  public static void install() {
    Hooks.onEachOperator("dev.sluice.sharedSources", SharedSources::guard);
  }

  private static Publisher<Object> guard(Publisher<Object> operator) {
    if (!IS_SHARED.get(operator.getClass())) {
      return operator;
    }
    return operator instanceof Mono<Object> mono
        ? mono.contextWrite(UnaryOperator.identity())
        : ((Flux<Object>) operator).contextWrite(UnaryOperator.identity());
  }
}
