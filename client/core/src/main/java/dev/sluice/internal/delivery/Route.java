package dev.sluice.internal.delivery;

import dev.sluice.internal.delivery.queue.DeliverySettings;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.Transport;
import dev.sluice.internal.transport.TransportHost;
import java.util.function.Function;
import java.util.function.Predicate;

/** A destination's kind and transport, its settings, and which entries it takes. */
public record Route(
    String kind,
    Function<TransportHost, Transport> transport,
    DeliverySettings settings,
    Predicate<Entry> takes) {}
