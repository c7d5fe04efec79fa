package dev.sluice.internal.operator;

import dev.sluice.context.LogContext;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.core.publisher.SignalType;
import reactor.util.context.Context;

/**
 * Shows each signal to an {@link Observer} and passes it on unchanged. Reactor's {@code tap} would
 * fail the user's stream when the observer throws.
 *
 * <p>It refuses fusion, which would bypass {@code onNext}. It still has to be a {@code
 * QueueSubscription}, since operators below a lifted source cast to that.
 */
final class ObservingSubscriber<T>
    implements Fuseable.ConditionalSubscriber<T>, Scannable, Fuseable.QueueSubscription<T> {
  private final CoreSubscriber<? super T> downstream;
  private final Fuseable.ConditionalSubscriber<? super T> conditional;
  private final Observer<T> observer;
  private final String stepName;
  private final Context context;

  /** As at subscription: a signal may come on a thread that works for another request. */
  private final LogContext logContext;

  /** A Mono's subscriber may act on the value, and cancel, before completion is signalled. */
  private final boolean endsAtFirstItem;

  private final AtomicBoolean ended = new AtomicBoolean();
  private Subscription upstream = Operators.emptySubscription();

  ObservingSubscriber(
      CoreSubscriber<? super T> downstream,
      String stepName,
      Observer<T> observer,
      LogContext logContext,
      boolean endsAtFirstItem) {
    this.downstream = downstream;
    this.conditional = Operators.toConditionalSubscriber(downstream);
    this.stepName = stepName;
    this.observer = observer;
    this.logContext = logContext;
    this.endsAtFirstItem = endsAtFirstItem;
    this.context = start(observer, downstream.currentContext(), logContext);
  }

  @Override
  @SuppressWarnings("rawtypes") // Reactor's signature.
  public @Nullable Object scanUnsafe(Attr key) {
    if (key == Attr.PARENT) {
      return upstream;
    } else if (key == Attr.ACTUAL) {
      return downstream;
    }
    return key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : key == Attr.TERMINATED ? ended.get() : null;
  }

  @Override
  public String stepName() {
    return stepName;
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
    observe(item);
    downstream.onNext(item);
  }

  /** Keeps the fast path of a subscriber that can refuse an item without a new request. */
  @Override
  public boolean tryOnNext(T item) {
    observe(item);
    return conditional.tryOnNext(item);
  }

  private void observe(T item) {
    try {
      observer.onItem(item, logContext);
    } catch (Throwable ignored) {
      // A logging fault never fails the user's stream.
    }
    if (endsAtFirstItem) {
      end(SignalType.ON_COMPLETE, null);
    }
  }

  @Override
  public void onError(Throwable error) {
    end(SignalType.ON_ERROR, error);
    downstream.onError(error);
  }

  @Override
  public void onComplete() {
    end(SignalType.ON_COMPLETE, null);
    downstream.onComplete();
  }

  @Override
  public void request(long count) {
    upstream.request(count);
  }

  @Override
  public void cancel() {
    upstream.cancel();
    end(SignalType.CANCEL, null);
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

  private void end(SignalType ending, @Nullable Throwable error) {
    if (ended.compareAndSet(false, true)) {
      try {
        observer.onEnd(ending, error, logContext);
      } catch (Throwable ignored) {
        // As in onNext.
      }
    }
  }
}
