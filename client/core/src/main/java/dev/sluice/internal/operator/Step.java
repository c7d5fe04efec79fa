package dev.sluice.internal.operator;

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

/** An operator that makes an observer for each subscription. */
record Step<T>(Observation<T> step) implements Function<Publisher<T>, Publisher<T>> {
  Step(String name, LoggerState source, Supplier<Observer<T>> observers) {
    this(new Observation<>(name, source, observers));
  }

  /** Lifting keeps the special kinds of publisher what they are, but gives a step no name. */
  @Override
  public Publisher<T> apply(Publisher<T> upstream) {
    if (upstream instanceof Mono<T> mono) {
      return new OnMono<>(mono, step);
    }
    if (upstream instanceof Flux<T> flux
        && !(flux instanceof GroupedFlux || flux instanceof ConnectableFlux)) {
      return new OnFlux<>(flux, step);
    }
    return Operators.<T, T>liftPublisher(
            (any, downstream) -> ObservingSubscriber.of(downstream, step, false))
        .apply(upstream);
  }

  private static final class OnMono<T> extends MonoOperator<T, T> {
    private final Observation<T> step;

    OnMono(Mono<T> upstream, Observation<T> step) {
      super(upstream);
      this.step = step;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> downstream) {
      source.subscribe(ObservingSubscriber.of(downstream, step, true));
    }

    @Override
    public String stepName() {
      return step.name();
    }
  }

  private static final class OnFlux<T> extends FluxOperator<T, T> {
    private final Observation<T> step;

    OnFlux(Flux<T> upstream, Observation<T> step) {
      super(upstream);
      this.step = step;
    }

    @Override
    public void subscribe(CoreSubscriber<? super T> downstream) {
      source.subscribe(ObservingSubscriber.of(downstream, step, false));
    }

    @Override
    public String stepName() {
      return step.name();
    }
  }
}
