package dev.sluice.micrometer.internal;

import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.Scannable;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Hooks;
import reactor.core.publisher.Mono;

/**
 * Reactor's {@code cache}, {@code share}, {@code publish} and {@code replay} signal all their
 * subscribers with the thread-locals of whoever connected them. A {@code contextWrite} behind them
 * makes Reactor restore each subscriber's own.
 */
public final class SharedSources {
  /** By name, since the classes are not public. Every operator in the JVM asks, so it is cached. */
  private static final ClassValue<Boolean> IS_SHARED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = type.getName();
          return ConnectableFlux.class.isAssignableFrom(type)
              || name.startsWith("reactor.core.publisher.MonoCache")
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
    if (operator instanceof ConnectableFlux<Object> connectable) {
      return new GuardedConnectable(connectable);
    }
    return operator instanceof Mono<Object> mono
        ? mono.contextWrite(UnaryOperator.identity())
        : ((Flux<Object>) operator).contextWrite(UnaryOperator.identity());
  }

  /** Reactor casts what a hook returns for a {@code ConnectableFlux} to that class. */
  private static final class GuardedConnectable extends ConnectableFlux<Object>
      implements Scannable {
    private final ConnectableFlux<Object> source;
    private final Flux<Object> guarded;

    GuardedConnectable(ConnectableFlux<Object> source) {
      this.source = source;
      this.guarded = source.contextWrite(UnaryOperator.identity());
    }

    @Override
    public void connect(Consumer<? super Disposable> cancelSupport) {
      source.connect(cancelSupport);
    }

    @Override
    public void subscribe(CoreSubscriber<? super Object> subscriber) {
      guarded.subscribe(subscriber);
    }

    @Override
    public int getPrefetch() {
      return source.getPrefetch();
    }

    @Override
    @SuppressWarnings({"rawtypes", "ReferenceEquality"})
    public @Nullable Object scanUnsafe(Attr key) {
      return key == Attr.PARENT ? source : null;
    }
  }
}
