/** The transports that need no network: streams, files and sinks. Not public API. */
@NullMarked
package dev.sluice.internal.destination;

import org.jspecify.annotations.NullMarked;
