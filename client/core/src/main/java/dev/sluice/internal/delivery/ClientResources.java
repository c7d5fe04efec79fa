package dev.sluice.internal.delivery;

import dev.sluice.LossReport;
import dev.sluice.internal.entry.Entry;
import dev.sluice.internal.transport.ClientIdentity;
import java.io.PrintStream;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * What a delivery shares with the rest of its client.
 *
 * @param sequence gives each entry its place in call order
 * @param heldBytes tells how much the requests hold back for a failure
 * @param fallback takes each entry that failed for good; it neither blocks nor throws
 * @param onStopped runs when the delivery has stopped, and again if it throws
 * @param masker redacts what Sluice says itself, which may quote a server or an exception
 */
record ClientResources(
    ClientIdentity client,
    LongSupplier sequence,
    LongSupplier heldBytes,
    Consumer<Entry> fallback,
    Consumer<LossReport> onLoss,
    Runnable onStopped,
    UnaryOperator<String> masker,
    PrintStream standardError) {}
