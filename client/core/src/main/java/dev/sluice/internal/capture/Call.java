package dev.sluice.internal.capture;

import dev.sluice.Severity;
import dev.sluice.context.LogContext;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import org.jspecify.annotations.Nullable;

/**
 * A finished builder. Nothing changes it, so each subscription can make its own entry from it.
 *
 * @param arguments text, or suppliers to run for each entry
 * @param context the explicit context, which replaces the subscriber's
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, never compared.
record Call(
    Source source,
    Severity severity,
    String template,
    Object[] arguments,
    Pairs<Object> fields,
    Pairs<String> labels,
    @Nullable LogContext context,
    @Nullable TraceContext trace,
    @Nullable Extras extras) {}
