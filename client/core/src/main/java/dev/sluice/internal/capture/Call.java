package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.util.context.ContextView;

/**
 * A finished builder. Nothing changes it, so each subscription can make its own entry from it.
 *
 * @param arguments text, or suppliers to run for each entry
 * @param context the explicit context, which replaces the subscriber's
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
record Call(
    LoggerState source,
    Severity severity,
    String template,
    Object[] arguments,
    Pairs<Object> fields,
    Pairs<String> labels,
    @Nullable LogContext context,
    @Nullable TraceContext trace,
    @Nullable Extras extras)
    implements Function<ContextView, Mono<Void>> {

  /** Does a {@code write} for one subscriber. Being the function itself saves an object a call. */
  @Override
  public Mono<Void> apply(ContextView subscriberContext) {
    return source.capture().write(this, subscriberContext);
  }

  String samplingKey() {
    return extras != null && extras.template != null ? extras.template : template;
  }

  Mono<Void> deliver(ContextView subscriberContext) {
    return source.capture().deliver(this, subscriberContext);
  }
}
