package dev.sluice.internal.capture;

import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** A finished builder. Nothing changes it, so each subscription can make its own entry from it. */
final class DeferredCall extends Call implements Function<ContextView, Mono<Void>> {
  private final String template;

  /** Scalars, or suppliers to run for each entry. */
  private final Object[] arguments;

  DeferredCall(
      Call original, @Nullable OptionalSettings optional, String template, Object[] arguments) {
    super(original, optional);
    this.template = template;
    this.arguments = arguments;
  }

  /** Does a {@code write} for one subscriber. Being the function itself saves an object a call. */
  @Override
  public Mono<Void> apply(ContextView subscriberContext) {
    return Capture.write(this, template, arguments, subscriberContext);
  }

  Mono<Void> deliver(ContextView subscriberContext) {
    return Capture.deliver(this, template, arguments, subscriberContext);
  }
}
