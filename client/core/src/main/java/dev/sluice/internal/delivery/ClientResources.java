package dev.sluice.internal.delivery;

import dev.sluice.LossReport;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineFormat;
import java.io.PrintStream;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.UnaryOperator;

/**
 * What a delivery shares with the rest of its client.
 *
 * @param sequence gives each entry its place in call order
 * @param format for the destinations that have none
 * @param bufferedBytes tells how much the requests have buffered
 * @param onStopped runs when the delivery has stopped, and again if it throws
 * @param masker redacts what Sluice says itself, which may quote a server or an exception
 */
record ClientResources(
    ClientIdentity client,
    LineFormat.Factory format,
    LongSupplier sequence,
    LongSupplier bufferedBytes,
    Consumer<LossReport> onLoss,
    Runnable onStopped,
    UnaryOperator<String> masker,
    PrintStream standardError) {}
