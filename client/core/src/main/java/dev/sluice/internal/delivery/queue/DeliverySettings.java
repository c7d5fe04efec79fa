package dev.sluice.internal.delivery.queue;

import dev.sluice.Severity;

/**
 * The checked settings of a delivery. Times are in {@link Nanos}.
 *
 * @param name tells the destination from the client's others
 * @param maxWait how long a write may wait for room; zero for not at all
 */
public record DeliverySettings(
    String name,
    Capacity queue,
    Capacity batch,
    int maxCallsInFlight,
    Severity flushSeverity,
    long flushInterval,
    long maxWait,
    long maxRetryTime) {}
