package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import org.jspecify.annotations.Nullable;
import reactor.util.context.ContextView;

/**
 * What a builder was told, apart from the message. Only a {@link Draft} changes its own, and an
 * entry is made from it only while both maps are frozen.
 */
class Call {
  final LoggerState source;
  final Severity severity;
  Pairs<Object> fields = Pairs.empty();
  Pairs<String> labels = Pairs.empty();

  /** The explicit context, which replaces the subscriber's. */
  @Nullable LogContext context;

  @Nullable TraceContext trace;
  @Nullable OptionalSettings optional;

  Call(LoggerState source, Severity severity) {
    this.source = source;
    this.severity = severity;
  }

  /** Makes a copy, but with these optional settings. */
  Call(Call original, @Nullable OptionalSettings optional) {
    this(original.source, original.severity);
    this.fields = original.fields;
    this.labels = original.labels;
    this.context = original.context;
    this.trace = original.trace;
    this.optional = optional;
  }

  final LogContext contextOf(ContextView subscriberContext) {
    return context != null ? context : source.contextOf(subscriberContext);
  }

  final @Nullable Throwable cause() {
    return optional == null ? null : optional.cause;
  }

  /** Returns null if the client has no limit of repeats. */
  final RepeatLimiter.@Nullable Statement underLimit(String template, @Nullable Throwable cause) {
    RepeatLimiter repeats = source.client().settings().repeats();
    return repeats == null
        ? null
        : repeats.new Statement(source.topic(), severity, template, cause, source.bindings());
  }

  /** A request entry never is, or its children would have nothing to nest under. */
  final boolean isNeverThinned() {
    return optional != null && (optional.neverThinned || optional.httpRequest != null);
  }

  /** Counts it as lost to an {@code Error} or to a fault of ours. That needs no memory. */
  final void countFault() {
    source.client().deliveries().countFault(severity);
  }
}
