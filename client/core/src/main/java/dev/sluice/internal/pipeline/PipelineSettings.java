package dev.sluice.internal.pipeline;

import dev.sluice.Severity;

/**
 * The checked settings of a pipeline. Times are in {@link Nanos}.
 *
 * @param maxWait how long a write may wait for room; zero for not at all
 */
public record PipelineSettings(
    Capacity queue,
    Capacity batch,
    int maxCallsInFlight,
    Severity flushSeverity,
    long flushInterval,
    long maxWait,
    long maxRetryTime) {}
