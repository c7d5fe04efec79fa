package dev.sluice.internal.operator;

import dev.sluice.context.LogContext;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Shows each signal to an {@link Observer} and passes it on unchanged. Reactor's {@code tap} would
 * fail the user's stream when the observer throws.
 *
 * <p>It refuses fusion, which would bypass {@code onNext}. It still has to be a {@code
 * QueueSubscription}, since operators below a fuseable source cast to that.
 */
class ObservingSubscriber<T>
    implements CoreSubscriber<T>, Scannable, Fuseable.QueueSubscription<T> {
  private final CoreSubscriber<? super T> downstream;
  private final Observer<T> observer;
  private final String stepName;
  private final Context context;

  /** As at subscription: a signal may come on a thread that works for another request. */
  private final LogContext logContext;

  /** A Mono's subscriber may act on the value, and cancel, before completion is signalled. */
  private final boolean endsAtFirstItem;

  private final AtomicBoolean ended = new AtomicBoolean();
  private Subscription upstream = Operators.emptySubscription();

  private ObservingSubscriber(
      CoreSubscriber<? super T> downstream, Observation<T> step, boolean endsAtFirstItem) {
    this.downstream = downstream;
    this.observer = step.observers().get();
    this.stepName = step.name();
    this.endsAtFirstItem = endsAtFirstItem;
    this.logContext = step.source().contextOf(downstream.currentContext());
    this.context = start(observer, downstream.currentContext(), logContext);
  }

  /** Keeps the fast path of a subscriber that can refuse an item without a new request. */
  static <T> ObservingSubscriber<T> of(
      CoreSubscriber<? super T> downstream, Observation<T> step, boolean endsAtFirstItem) {
    return downstream instanceof Fuseable.ConditionalSubscriber<? super T> conditional
        ? new Conditional<>(conditional, step, endsAtFirstItem)
        : new ObservingSubscriber<>(downstream, step, endsAtFirstItem);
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

  final void observe(T item) {
    try {
      observer.onItem(item, logContext);
    } catch (Throwable ignored) {
      // A logging fault never fails the user's stream.
    }
    if (endsAtFirstItem) {
      end(Ending.COMPLETED, null);
    }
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

  private static final class Conditional<T> extends ObservingSubscriber<T>
      implements Fuseable.ConditionalSubscriber<T> {
    private final Fuseable.ConditionalSubscriber<? super T> conditional;

    Conditional(
        Fuseable.ConditionalSubscriber<? super T> conditional,
        Observation<T> step,
        boolean endsAtFirstItem) {
      super(conditional, step, endsAtFirstItem);
      this.conditional = conditional;
    }

    @Override
    public boolean tryOnNext(T item) {
      observe(item);
      return conditional.tryOnNext(item);
    }
  }
}
