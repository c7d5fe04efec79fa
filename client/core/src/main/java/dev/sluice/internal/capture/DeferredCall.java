package dev.sluice.internal.capture;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** A finished builder. Nothing changes it, so each subscription can make its own entry from it. */
final class DeferredCall extends Call implements Function<ContextView, Mono<Void>> {
  final String template;

  /** Scalars, or suppliers to run for each entry. */
  final Object[] arguments;

  DeferredCall(Call original, @Nullable Extras extras, String template, Object[] arguments) {
    super(original, extras);
    this.template = template;
    this.arguments = arguments;
  }

  /** Does a {@code write} for one subscriber. Being the function itself saves an object a call. */
  @Override
  public Mono<Void> apply(ContextView subscriberContext) {
    return source.capture().write(this, subscriberContext);
  }

  Mono<Void> deliver(ContextView subscriberContext) {
    return source.capture().deliver(this, subscriberContext);
  }
}
