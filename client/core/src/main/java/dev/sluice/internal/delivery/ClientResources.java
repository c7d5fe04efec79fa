package dev.sluice.internal.delivery;

import dev.sluice.LossReport;
import dev.sluice.internal.transport.ClientIdentity;
import dev.sluice.internal.transport.LineFormat;
import java.io.PrintStream;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * What a delivery shares with the rest of its client.
 *
 * @param format for the destinations that have none
 * @param sequence gives each entry its place in call order
 * @param bufferedBytes how much the requests have buffered
 */
public record ClientResources(
    ClientIdentity client,
    LineFormat.Factory format,
    Consumer<LossReport> onLoss,
    UnaryOperator<String> masker,
    PrintStream standardError,
    AtomicLong sequence,
    AtomicLong bufferedBytes) {}
