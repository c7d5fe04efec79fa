package dev.sluice.internal.operator;

import dev.sluice.internal.capture.LoggerState;
import java.util.function.Supplier;

/**
 * What an operator watches its subscriptions with.
 *
 * @param name what Reactor's tools call it
 */
record Observation<T>(String name, LoggerState source, Supplier<Observer<T>> observers) {}
