package dev.sluice.internal.operator;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.LoggerState;
import java.util.function.Function;
import java.util.function.Supplier;
import org.reactivestreams.Publisher;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;
import reactor.core.publisher.GroupedFlux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;
import reactor.core.publisher.Operators;

/**
 * An operator that makes an observer for each subscription. Reactor's {@code lift} keeps the
 * special kinds of publisher what they are, but gives a step no name.
 *
 * @param name what Reactor's tools call it
 */
record ObservingOperator<T>(String name, LoggerState logger, Supplier<Observer<T>> observers)
    implements Function<Publisher<T>, Publisher<T>> {
  @Override
  public Publisher<T> apply(Publisher<T> upstream) {
    if (upstream instanceof Mono<T> mono) {
      return new MonoOperator<T, T>(mono) {
        @Override
        public void subscribe(CoreSubscriber<? super T> downstream) {
          source.subscribe(observe(downstream, true));
        }

        @Override
        public String stepName() {
          return name;
        }
      };
    }
    if (!(upstream instanceof Flux<T> flux)
        || flux instanceof GroupedFlux
        || flux instanceof ConnectableFlux) {
      return Operators.<T, T>liftPublisher((any, downstream) -> observe(downstream, false))
          .apply(upstream);
    }
    return new FluxOperator<T, T>(flux) {
      @Override
      public void subscribe(CoreSubscriber<? super T> downstream) {
        source.subscribe(observe(downstream, false));
      }

      @Override
      public String stepName() {
        return name;
      }
    };
  }

  private CoreSubscriber<T> observe(CoreSubscriber<? super T> downstream, boolean endsAtFirstItem) {
    LogContext context = logger.contextOf(downstream.currentContext());
    return new ObservingSubscriber<>(downstream, name, observers.get(), context, endsAtFirstItem);
  }
}
