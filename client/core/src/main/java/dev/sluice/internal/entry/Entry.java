package dev.sluice.internal.entry;

import dev.sluice.Severity;
import dev.sluice.context.TraceContext;
import dev.sluice.context.internal.Pairs;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A captured entry: immutable, within the service's limits, and free of the caller's objects.
 *
 * @param sequence its place in the client's call order, from which the insert id is made
 * @param weight the heap in bytes that it is reckoned to hold
 */
public record Entry(
    long sequence,
    Severity severity,
    Instant timestamp,
    Payload payload,
    Pairs<String> labels,
    @Nullable TraceContext trace,
    Details details,
    int weight) {}
