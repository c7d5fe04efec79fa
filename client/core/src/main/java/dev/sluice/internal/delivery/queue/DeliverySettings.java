package dev.sluice.internal.delivery.queue;

import dev.sluice.Severity;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The checked settings of one destination. Times are in nanoseconds.
 *
 * @param name tells it from the client's others
 * @param kind the destination's own name, such as {@code stdout}
 * @param takes which of the client's entries it wants
 * @param maxWait how long a write may wait for room; zero for not at all
 */
public record DeliverySettings(
    String name,
    String kind,
    Function<TransportHost, Transport> transport,
    Predicate<Entry> takes,
    Capacity queue,
    Capacity batch,
    int maxCallsInFlight,
    Severity flushSeverity,
    long flushInterval,
    long maxWait,
    long maxRetryTime) {}
