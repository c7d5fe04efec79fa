/**
 * Each destination's queue, writer thread and counters, and their flush and shutdown. Not public
 * API.
 */
@NullMarked
package dev.sluice.internal.delivery;

import org.jspecify.annotations.NullMarked;
