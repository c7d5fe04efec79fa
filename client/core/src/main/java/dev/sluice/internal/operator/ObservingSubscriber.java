package dev.sluice.internal.operator;

import dev.sluice.context.LogContext;
import dev.sluice.internal.capture.LoggerState;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Shows each signal to an {@link Observer} and passes it on unchanged. Reactor's {@code tap} would
 * fail the user's stream when the observer throws.
 *
 * <p>It refuses fusion, which would bypass {@code onNext}. It still has to be a {@code
 * QueueSubscription}, since operators below a fuseable source cast to that.
 */
final class ObservingSubscriber<T> implements CoreSubscriber<T>, Fuseable.QueueSubscription<T> {
  private final CoreSubscriber<? super T> downstream;
  private final Observer<T> observer;
  private final Context context;

  /** As at subscription: a signal may come on a thread that works for another request. */
  private final LogContext logContext;

  /** A Mono's subscriber may act on the value, and cancel, before completion is signalled. */
  private final boolean endsAtFirstItem;

  private final AtomicBoolean ended = new AtomicBoolean();
  private Subscription upstream = Operators.emptySubscription();

  private ObservingSubscriber(
      CoreSubscriber<? super T> downstream,
      LoggerState source,
      Observer<T> observer,
      boolean endsAtFirstItem) {
    this.downstream = downstream;
    this.observer = observer;
    this.endsAtFirstItem = endsAtFirstItem;
    this.logContext = source.contextOf(downstream.currentContext());
    this.context = start(observer, downstream.currentContext(), logContext);
  }

  /** Returns an operator that makes an observer for each subscription. */
  static <T> Function<Publisher<T>, Publisher<T>> operator(
      LoggerState source, Supplier<Observer<T>> observers) {
    return Operators.<T, T>liftPublisher(
            (upstream, downstream) ->
                new ObservingSubscriber<T>(
                    downstream, source, observers.get(), upstream instanceof Mono))
        ::apply;
  }

  @Override
  public Context currentContext() {
    return context;
  }

  @Override
  public void onSubscribe(Subscription subscription) {
    upstream = subscription;
    downstream.onSubscribe(this);
  }

  @Override
  public void onNext(T item) {
    try {
      observer.onItem(item, logContext);
    } catch (Throwable ignored) {
      // A logging fault never fails the user's stream.
    }
    if (endsAtFirstItem) {
      end(Ending.COMPLETED, null);
    }
    downstream.onNext(item);
  }

  @Override
  public void onError(Throwable error) {
    end(Ending.ERROR, error);
    downstream.onError(error);
  }

  @Override
  public void onComplete() {
    end(Ending.COMPLETED, null);
    downstream.onComplete();
  }

  @Override
  public void request(long count) {
    upstream.request(count);
  }

  @Override
  public void cancel() {
    upstream.cancel();
    end(Ending.CANCELLED, null);
  }

  @Override
  public int requestFusion(int requestedMode) {
    return Fuseable.NONE;
  }

  @Override
  public @Nullable T poll() {
    return null;
  }

  @Override
  public int size() {
    return 0;
  }

  @Override
  public boolean isEmpty() {
    return true;
  }

  @Override
  public void clear() {}

  private static Context start(Observer<?> observer, Context downstream, LogContext logContext) {
    try {
      return observer.start(downstream, logContext);
    } catch (Throwable ignored) {
      return downstream;
    }
  }

  private void end(Ending ending, @Nullable Throwable error) {
    if (ended.compareAndSet(false, true)) {
      try {
        observer.onEnd(ending, error, logContext);
      } catch (Throwable ignored) {
        // As in onNext.
      }
    }
  }
}
