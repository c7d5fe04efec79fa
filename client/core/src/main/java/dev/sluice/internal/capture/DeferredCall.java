package dev.sluice.internal.capture;

import dev.sluice.context.LogContext;
import dev.sluice.internal.delivery.DeliveryGroup;
import dev.sluice.internal.delivery.queue.DropErrors;
import dev.sluice.internal.entry.Entry;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/** A finished builder. Nothing changes it, so each subscription can make its own entry from it. */
final class DeferredCall extends Call implements Function<ContextView, Mono<Void>> {
  private final String template;

  /** Scalars, or suppliers to run for each entry. In a storm, the caller's own objects. */
  private final @Nullable Object[] arguments;

  DeferredCall(
      Call original,
      @Nullable OptionalSettings optional,
      String template,
      @Nullable Object[] arguments) {
    super(original, optional);
    this.template = template;
    this.arguments = arguments;
  }

  /** Does a {@code write} for one subscriber. Being the function itself saves an object a call. */
  @Override
  public Mono<Void> apply(ContextView subscriberContext) {
    return handOver(subscriberContext, false);
  }

  Mono<Void> deliver(ContextView subscriberContext) {
    return handOver(subscriberContext, true);
  }

  /** Acts at once, so the result must be subscribed at once, and only once. */
  private Mono<Void> handOver(ContextView subscriberContext, boolean awaitsReceipt) {
    Entry entry;
    try {
      LogContext context = contextOf(subscriberContext);
      entry =
          awaitsReceipt || Capture.admits(this, template, cause(), context)
              ? Capture.entryOf(this, template, template, arguments, null, context, !awaitsReceipt)
              : null;
    } catch (Throwable fault) {
      countFault();
      return awaitsReceipt ? DropErrors.fault() : Mono.empty();
    }
    if (entry == null) {
      return Mono.empty();
    }
    DeliveryGroup deliveries = source.client().deliveries();
    return awaitsReceipt ? deliveries.deliver(entry) : deliveries.write(entry);
  }
}
