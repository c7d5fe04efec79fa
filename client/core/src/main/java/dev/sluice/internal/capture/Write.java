package dev.sluice.internal.capture;

import reactor.core.CoreSubscriber;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;

/**
 * The {@code Mono} of {@code write}. It does what {@code deferContextual} would, without that
 * operator's objects and its second subscription.
 */
final class Write extends Mono<Void> {
  private final Call call;

  Write(Call call) {
    this.call = call;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void subscribe(CoreSubscriber<? super Void> subscriber) {
    Mono<Void> rest = call.source().capture().write(call, subscriber.currentContext());
    if (rest == Mono.<Void>empty()) {
      Operators.complete(subscriber);
    } else {
      rest.subscribe(subscriber);
    }
  }
}
